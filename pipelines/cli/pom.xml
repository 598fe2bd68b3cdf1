<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.loanscore</groupId>
    <artifactId>loanscore-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>loanscore-cli</artifactId>
  <description>The command line.</description>

  <dependencies>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-score</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-report</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-losses</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-model</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-catalog</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-remote</artifactId>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-azure</artifactId>
    </dependency>
    <!-- In lib/, but not passed on to a program that depends on this module. -->
    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-sdks-java-io-azure</artifactId>
      <optional>true</optional>
    </dependency>
    <!-- Likewise, so that the cluster jars do without them: these two need this one Beam's gRPC. -->
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-expansion</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.loanscore</groupId>
      <artifactId>loanscore-portable</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <!-- Kept out of lib/: Beam names it for gRPC over TLS, which only portable runners speak. An
         exclusion would have to go on Beam's core, and so would reach the library's users. -->
    <dependency>
      <groupId>org.conscrypt</groupId>
      <artifactId>conscrypt-openjdk-uber</artifactId>
      <version>2.5.2</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>loanscore</finalName>
    <plugins>
      <!-- A thin jar whose manifest names the libraries beside it: faster to build and to start
           than one shaded jar. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/lib</outputDirectory>
          <archive>
            <manifest>
              <mainClass>org.loanscore.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <includeScope>runtime</includeScope>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- bin/loanscore builds again when a source is newer than this file. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <touch file="${project.build.directory}/built"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release</id>
      <build>
        <plugins>
          <!-- The archive packs target/lib, as the assembly plugin would resolve other versions than
               the manifest names. So no jar of an earlier build may stay there. -->
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>empty-lib</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <delete dir="${project.build.directory}/lib"/>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.7.1</version>
            <configuration>
              <descriptors>
                <descriptor>src/assembly/archive.xml</descriptor>
              </descriptors>
              <finalName>loanscore-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <tarLongFileMode>posix</tarLongFileMode>
              <attach>false</attach>
            </configuration>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
