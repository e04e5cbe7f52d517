package dev.loupe.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.loupe");
    private static final String[] PARTS = packages(
            "cameras",
            "features",
            "geometry",
            "maps",
            "ejml",
            "g2o",
            "loops",
            "io",
            "formats",
            "exporters",
            "bags",
            "telemetry",
            "sensors",
            "scale",
            "tracking",
            "refinement",
            "calibration");
    private static final String[] BUNDLES = packages("lim", "song", "rittums", "tardif", "flow", "onnx");

    private static String[] packages(String... names) {
        return Stream.of(names).map(name -> "dev.loupe." + name + "..").toArray(String[]::new);
    }

    @Test
    void everyClassBelongsToAKnownLayer() {
        classes()
                .should()
                .resideInAnyPackage(packages("api", "opencv", "toolkit", "runtime", "testkit", "cli"))
                .orShould()
                .resideInAnyPackage(PARTS)
                .orShould()
                .resideInAnyPackage(BUNDLES)
                .check(CODE);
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
    void theHostKnowsNoPlugin() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("runtime", "opencv", "toolkit", "testkit", "cli"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(PARTS)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage(BUNDLES)
                .check(CODE);
    }

    @Test
    void pluginsKnowNeitherTheRuntimeNorTheTruth() {
        noClasses()
                .that()
                .resideInAnyPackage(PARTS)
                .or()
                .resideInAnyPackage(BUNDLES)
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
    void nothingDependsOnABundleAndNoModulesOnEachOther() {
        for (String bundle : BUNDLES) {
            classes()
                    .that()
                    .resideInAPackage(bundle)
                    .should()
                    .onlyHaveDependentClassesThat()
                    .resideInAPackage(bundle)
                    .check(CODE);
        }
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

    @Test
    void theLearnedFeaturesUseOnlyWhatAnOutsiderHas() {
        classes()
                .that()
                .resideInAPackage("dev.loupe.onnx..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.loupe.onnx..",
                        "dev.loupe.api..",
                        "dev.loupe.opencv..",
                        "dev.loupe.toolkit..",
                        "ai.onnxruntime..",
                        "org.opencv..",
                        "jakarta.inject..",
                        "org.jspecify..",
                        "java..")
                .check(CODE);
    }
}
