<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.loanscore</groupId>
    <artifactId>loanscore-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>loanscore-providers</artifactId>
  <description>The library's steps as SchemaTransforms, for Beam Python and Beam YAML.</description>

  <properties>
    <jackson.version>${beam.jackson.version}</jackson.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-transforms</artifactId>
    </dependency>
  </dependencies>
</project>
