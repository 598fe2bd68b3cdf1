<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.loanscore</groupId>
    <artifactId>loanscore-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>loanscore-portable</artifactId>
  <description>Runs a job through a Beam job server, with its workers in the command's JVM.</description>

  <dependencies>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-optimizer</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-azure</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-sdks-java-io-azure</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-runners-portability-java</artifactId>
      <version>${beam.version}</version>
      <scope>provided</scope>
    </dependency>
    <!-- Beam's worker weighs what it caches with this, and leaves it to us to provide. -->
    <dependency>
      <groupId>com.github.jbellis</groupId>
      <artifactId>jamm</artifactId>
      <version>0.4.0</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- PortableRunner travels in our jar. Beam's own also registers runners and options for
           tests, which need Hamcrest and slow the start of every command. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>beam-runners-portability-java</includeArtifactIds>
              <includes>org/apache/beam/runners/portability/*.class,META-INF/LICENSE,META-INF/NOTICE</includes>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
