package dev.loupe.calibration;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.CameraEstimator;
import dev.loupe.testkit.CameraEstimatorContract;
import dev.loupe.testkit.ClassPathParts;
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
    class Estimators extends CameraEstimatorContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(CameraEstimator.class);
        }

        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected CameraEstimator cameraEstimator(MapView map) {
            return PARTS.make(CameraEstimator.class, type, map);
        }

        @Override
        protected CameraModel model(Calibration calibration) {
            return PARTS.loupe()
                    .camera(
                            calibration,
                            (int) calibration.number("width"),
                            (int) calibration.number("height"),
                            notice -> {});
        }
    }
}
