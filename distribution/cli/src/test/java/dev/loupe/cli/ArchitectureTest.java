package dev.loupe.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.loupe");
    private static final String[] FRAMEWORK = packages("api", "opencv", "toolkit", "runtime", "testkit", "cli");

    /** Whatever is not the framework is a plugin, so a new one is held to the rules without being listed. */
    private static final DescribedPredicate<JavaClass> PLUGIN =
            resideInAPackage("dev.loupe..").and(not(resideInAnyPackage(FRAMEWORK)));

    private static String[] packages(String... names) {
        return Stream.of(names).map(name -> "dev.loupe." + name + "..").toArray(String[]::new);
    }

    @Test
    void everyPluginsSourcesAreOnePackageThatTheseRulesSee() throws IOException {
        Set<String> seen = CODE.that(PLUGIN).stream()
                .map(type -> type.getPackageName().split("\\.")[2])
                .collect(Collectors.toSet());
        List<String> written = new ArrayList<>();
        try (Stream<Path> folders = Files.list(Path.of("../../plugins"))) {
            for (Path plugin : folders.filter(folder -> Files.isDirectory(folder.resolve("src")))
                    .toList()) {
                assertThat(plugin.resolve("pom.xml")).content().doesNotContain("plugin.dependencies");
                String[] packages =
                        plugin.resolve("src/main/java/dev/loupe").toFile().list();
                assertThat(packages).as(plugin.toString()).hasSize(1);
                written.add(packages[0]);
            }
        }
        // A quick build leaves out the optional plugin.
        seen.add("onnx");
        assertThat(written).containsExactlyInAnyOrderElementsOf(seen);
    }

    @Test
    void theApiStandsAlone() {
        classes()
                .that()
                .resideInAPackage("dev.loupe.api..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("dev.loupe.api..", "java..", "org.jspecify..", "org.ejml..")
                .check(CODE);
    }

    @Test
    void theCommandLineUsesOnlyTheEmbeddingApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.loupe.runtime..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.loupe.runtime.internal..")
                .check(CODE);
    }

    @Test
    void theFrameworkKnowsNoPlugin() {
        noClasses()
                .that()
                .resideInAnyPackage(FRAMEWORK)
                .should()
                .dependOnClassesThat(PLUGIN)
                .check(CODE);
    }

    @Test
    void pluginsKnowNeitherTheRuntimeNorTheTruth() {
        noClasses()
                .that(PLUGIN)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.loupe.runtime..",
                        "dev.loupe.cli..",
                        "dev.loupe.testkit..",
                        "com.google.inject..",
                        "org.pf4j..")
                .check(CODE);
    }

    @Test
    void noPluginUsesAnothersClassesAndNoModulesUseEachOther() {
        slices().matching("dev.loupe.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(alwaysTrue(), not(PLUGIN))
                .check(CODE);
        slices().matching("dev.loupe.(*)..").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void theToolkitStandsOnTheApiAlone() {
        classes()
                .that()
                .resideInAPackage("dev.loupe.toolkit..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.loupe.toolkit..",
                        "dev.loupe.api..",
                        "java..",
                        "org.jspecify..",
                        "org.ejml..",
                        "com.carrotsearch.hppc..")
                .check(CODE);
    }
}
