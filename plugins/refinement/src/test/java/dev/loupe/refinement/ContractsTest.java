package dev.loupe.refinement;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.slam.Refiner;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.RefinerContract;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS = ClassPathParts.with(
            "detector=fast", "descriptor=brief", "matcher=ratio", "mapStore=metric", "optimizer=ejml");

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Refiners extends RefinerContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(Refiner.class);
        }

        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected Refiner refiner(MapStore store, CameraModel camera) {
            return PARTS.make(Refiner.class, type, store, camera);
        }
    }
}
