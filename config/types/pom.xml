<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <!-- Error Prone takes seconds to load for each call of the compiler, so one call checks every module. -->
  <artifactId>loupe-type-check</artifactId>
  <packaging>pom</packaging>
  <description>Error Prone and NullAway on the source of all modules</description>

  <!-- The libraries that the source uses. The runtime brings all that the shipped plugins need. -->
  <dependencies>
    <dependency>
      <groupId>dev.loupe</groupId>
      <artifactId>loupe-runtime</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.maven.resolver</groupId>
      <artifactId>maven-resolver-supplier-mvn3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.maven</groupId>
      <artifactId>maven-settings-builder</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-inference</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <version>${onnxruntime.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <phase>compile</phase>
            <goals>
              <!-- For its class path, which has JUnit for the testkit, and the plugins' libraries. -->
              <goal>testCompile</goal>
            </goals>
            <configuration>
              <skip>false</skip>
              <useIncrementalCompilation>false</useIncrementalCompilation>
              <compileSourceRoots>
                <root>${maven.multiModuleProjectDirectory}/framework-api</root>
                <root>${maven.multiModuleProjectDirectory}/framework-runtime</root>
                <root>${maven.multiModuleProjectDirectory}/plugins</root>
                <root>${maven.multiModuleProjectDirectory}/distribution</root>
                <root>${maven.multiModuleProjectDirectory}/examples</root>
              </compileSourceRoots>
              <testIncludes>
                <include>*/src/main/java/**/*.java</include>
                <include>plugins/*.java</include>
              </testIncludes>
              <compilerArgs>
                <arg>-Werror</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <!-- Records of flat arrays carry hot-path data here, and are never compared. -->
                <arg>-Xplugin:ErrorProne -Xep:ArrayRecordComponent:OFF -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.loupe</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
