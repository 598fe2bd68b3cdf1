<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.loanscore</groupId>
    <artifactId>loanscore-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>loanscore-it</artifactId>
  <description>Whole-product tests on real engines and services, and the benchmark.</description>

  <properties>
    <!-- Many tests wait on a process or a retry, so a second JVM has idle time to use. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-examples</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-runtime</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-azure</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-sdks-java-io-azure</artifactId>
    </dependency>
    <dependency>
      <groupId>org.duckdb</groupId>
      <artifactId>duckdb_jdbc</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.microsoft.playwright</groupId>
      <artifactId>playwright</artifactId>
      <version>1.64.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
    <!-- Spark brings Javassist and Guava; japicmp's own versions would displace the product's. -->
    <dependency>
      <groupId>com.github.siom79.japicmp</groupId>
      <artifactId>japicmp</artifactId>
      <version>0.27.0</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Slow tests submit the cluster jars, so a parallel build must have made both by then. -->
    <profile>
      <id>slow</id>
      <activation>
        <property>
          <name>test</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.loanscore</groupId>
          <artifactId>loanscore-cluster-spark4</artifactId>
          <version>${project.version}</version>
          <type>pom</type>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
