<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-plugins</artifactId>
  <packaging>pom</packaging>
  <description>Parent of the shipped plugins: one PF4J jar each</description>

  <properties>
    <plugin.dependencies></plugin.dependencies>
    <!-- The plugin that offered this one's parts in an earlier release. -->
    <plugin.splitFrom></plugin.splitFrom>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-api</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-toolkit</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <modules>
    <module>cameras</module>
    <module>features</module>
    <module>geometry</module>
    <module>maps</module>
    <module>optimizer-ejml</module>
    <module>optimizer-g2o</module>
    <module>loops</module>
    <module>io</module>
    <module>calibration-formats</module>
    <module>exporters</module>
    <module>bags</module>
    <module>telemetry</module>
    <module>frames</module>
    <module>scale</module>
    <module>tracking</module>
    <module>refinement</module>
    <module>calibration</module>
    <module>checks</module>
    <module>lim</module>
    <module>sensors</module>
    <module>song</module>
    <module>rittums</module>
    <module>tardif</module>
    <module>flow</module>
  </modules>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Plugin-Id>${plugin.id}</Plugin-Id>
              <Plugin-Version>${project.version}</Plugin-Version>
              <Plugin-Requires>${project.version}</Plugin-Requires>
              <Plugin-Description>${project.description}</Plugin-Description>
              <Plugin-Dependencies>${plugin.dependencies}</Plugin-Dependencies>
              <Plugin-Split-From>${plugin.splitFrom}</Plugin-Split-From>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- ONNX Runtime is a large download, so the launcher builds this only after "loupe add onnx", with -Ponnx. -->
    <profile>
      <id>onnx</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <modules>
        <module>onnx</module>
      </modules>
    </profile>
  </profiles>
</project>
