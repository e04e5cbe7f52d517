<?xml version="1.0" encoding="UTF-8"?>
<!-- What both the install in target/loupe and the archive hold. -->
<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0">
  <fileSets>
    <fileSet>
      <directory>src/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>../../examples</directory>
      <outputDirectory>examples</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/sdk</directory>
      <outputDirectory>sdk</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
    </dependencySet>
    <!-- Plugins are "provided" so that they stay off the class path and load as a third party's do. -->
    <dependencySet>
      <outputDirectory>plugins</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.jar</outputFileNameMapping>
      <scope>provided</scope>
      <useProjectArtifact>false</useProjectArtifact>
      <useTransitiveDependencies>false</useTransitiveDependencies>
      <includes>
        <include>dev.loupe:*</include>
      </includes>
    </dependencySet>
  </dependencySets>
</component>
