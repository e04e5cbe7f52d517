package dev.loupe.lim;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.slam.Mapper;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.MapperContract;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @AutoClose
    private static final ClassPathParts PARTS =
            ClassPathParts.with("descriptor=brief", "matcher=ratio", "mapStore=metric", "optimizer=ejml");

    @Nested
    class Mapping extends MapperContract {
        @Override
        protected MapStore mapStore() {
            return PARTS.make(MapStore.class, "metric");
        }

        @Override
        protected Mapper mapper(MapStore store, CameraModel camera) {
            return PARTS.make(Mapper.class, "lim", store, camera);
        }
    }
}
