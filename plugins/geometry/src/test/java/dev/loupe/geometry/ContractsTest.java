package dev.loupe.geometry;

import dev.loupe.api.pose.PoseRefiner;
import dev.loupe.api.pose.PoseSolver;
import dev.loupe.api.track.Initializer;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.InitializerContract;
import dev.loupe.testkit.PoseRefinerContract;
import dev.loupe.testkit.PoseSolverContract;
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
    class Solvers extends PoseSolverContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(PoseSolver.class);
        }

        @Override
        protected PoseSolver solver() {
            return PARTS.make(PoseSolver.class, type);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Refiners extends PoseRefinerContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(PoseRefiner.class);
        }

        @Override
        protected PoseRefiner poseRefiner() {
            return PARTS.make(PoseRefiner.class, type);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Initializers extends InitializerContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(Initializer.class);
        }

        @Override
        protected Initializer initializer() {
            return PARTS.make(Initializer.class, type);
        }

        @Override
        protected PoseSolver solver() {
            return PARTS.make(PoseSolver.class, "five-point");
        }
    }
}
