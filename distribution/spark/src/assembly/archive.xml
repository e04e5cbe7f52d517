<?xml version="1.0" encoding="UTF-8"?>
<!-- Unpacked where the main archive was, it adds the folder "spark" to that install. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>dir</format>
    <format>tar.gz</format>
  </formats>
  <baseDirectory>loupe-${project.version}/spark</baseDirectory>
  <files>
    <file>
      <source>${project.build.directory}/loupe-spark.jar</source>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>src/conf</directory>
      <outputDirectory>/</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>jars</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <excludes>
        <exclude>dev.loupe:*</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
