<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.loupe</groupId>
  <artifactId>loupe-api-check</artifactId>
  <version>1</version>
  <description>Compares old.jar and new.jar; check-api runs it</description>

  <build>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersions>
            <configurationFile><path>${project.basedir}/old.jar</path></configurationFile>
          </oldVersions>
          <newVersions>
            <configurationFile><path>${project.basedir}/new.jar</path></configurationFile>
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
