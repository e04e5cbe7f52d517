package dev.loupe.features;

import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.Matcher;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.DescriptorContract;
import dev.loupe.testkit.DetectorContract;
import dev.loupe.testkit.MatcherContract;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS = ClassPathParts.with("descriptor=brief");

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Detectors extends DetectorContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(Detector.class);
        }

        @Override
        protected Detector detector() {
            return PARTS.make(Detector.class, type);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Describers extends DescriptorContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(Descriptor.class);
        }

        @Override
        protected Descriptor descriptor() {
            return PARTS.make(Descriptor.class, type);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Matchers extends MatcherContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(Matcher.class);
        }

        @Override
        protected Matcher matcher() {
            return PARTS.make(Matcher.class, type);
        }
    }
}
