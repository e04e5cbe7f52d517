package dev.loupe.flow;

import dev.loupe.api.track.PointTracker;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.PointTrackerContract;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS = ClassPathParts.with();

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class PointTrackers extends PointTrackerContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(PointTracker.class);
        }

        @Override
        protected PointTracker pointTracker() {
            return PARTS.make(PointTracker.class, type);
        }
    }
}
