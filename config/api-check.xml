<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.loupe</groupId>
  <artifactId>loupe-api-check</artifactId>
  <version>1</version>
  <description>Compares the jars in the folders old and new; check-api runs it</description>

  <build>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersions>
            <configurationFile><path>${project.basedir}/old/loupe-api.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/old/loupe-opencv.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/old/loupe-runtime.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/old/loupe-testkit.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/old/loupe-toolkit.jar</path></configurationFile>
          </oldVersions>
          <newVersions>
            <configurationFile><path>${project.basedir}/new/loupe-api.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/new/loupe-opencv.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/new/loupe-runtime.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/new/loupe-testkit.jar</path></configurationFile>
            <configurationFile><path>${project.basedir}/new/loupe-toolkit.jar</path></configurationFile>
          </newVersions>
          <parameter>
            <excludes>
              <exclude>dev.loupe.runtime.internal</exclude>
            </excludes>
            <ignoreMissingClasses>true</ignoreMissingClasses>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
