<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.loanscore</groupId>
    <artifactId>loanscore-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>loanscore-losses</artifactId>
  <description>What the book lost and earned, and what its open loans will still lose.</description>

  <dependencies>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-score</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-page</artifactId>
    </dependency>
  </dependencies>
</project>
