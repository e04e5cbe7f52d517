package dev.loupe.scale;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapView;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.api.slam.ScaleCorrector;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.ScaleCorrectorContract;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS = ClassPathParts.with("mapStore=metric", "optimizer=ejml");

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Correctors extends ScaleCorrectorContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(ScaleCorrector.class);
        }

        @Override
        protected ScaleCorrector scaleCorrector(MapView map, CameraModel camera, RunContext context) {
            return PARTS.make(ScaleCorrector.class, type, map, camera, context);
        }
    }
}
