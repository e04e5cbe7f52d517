<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it pins nothing but Loupe's own artifacts. -->
  <groupId>dev.loupe</groupId>
  <artifactId>loupe-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>The versions of the artifacts that plugins and embedding programs build against</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-opencv</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-toolkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-host</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-footage</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-mapfile</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-runtime</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.loupe</groupId>
        <artifactId>loupe-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <!-- So that "mvn spotless:apply" finds the plugin in every module. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
