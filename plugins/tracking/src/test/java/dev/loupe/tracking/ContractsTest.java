package dev.loupe.tracking;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.map.MapView;
import dev.loupe.api.slam.Mapper;
import dev.loupe.api.track.KeyframePolicy;
import dev.loupe.api.track.Relocalizer;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.KeyframePolicyContract;
import dev.loupe.testkit.MapperContract;
import dev.loupe.testkit.RelocalizerContract;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS =
            ClassPathParts.with("descriptor=brief", "matcher=ratio", "mapStore=metric", "optimizer=ejml");

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Policies extends KeyframePolicyContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(KeyframePolicy.class);
        }

        @Override
        protected KeyframePolicy keyframePolicy() {
            return PARTS.make(KeyframePolicy.class, type);
        }
    }

    @Nested
    class Mapping extends MapperContract {
        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected Mapper mapper(MapStore store, CameraModel camera) {
            return PARTS.make(Mapper.class, "windowed", store, camera);
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("types")
    class Relocalizers extends RelocalizerContract {
        @Parameter
        private String type;

        static List<String> types() {
            return PARTS.types(Relocalizer.class);
        }

        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected Relocalizer relocalizer(MapView map, CameraModel camera) {
            return PARTS.make(Relocalizer.class, type, map, camera);
        }
    }
}
