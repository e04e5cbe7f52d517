<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.loupe</groupId>
    <artifactId>loupe-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>loupe-optimizer-g2o</artifactId>
  <description>Bundle adjustment and pose graphs by the g2o library</description>

  <properties>
    <plugin.id>optimizer-g2o</plugin.id>
  </properties>

  <profiles>
    <profile>
      <id>jni</id>
      <activation>
        <os>
          <name>linux</name>
        </os>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <phase>process-classes</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${project.basedir}/build-jni</executable>
                  <arguments>
                    <argument>${java.home}</argument>
                    <argument>${project.build.outputDirectory}/dev/loupe/g2o/libloupe_g2o.so</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
