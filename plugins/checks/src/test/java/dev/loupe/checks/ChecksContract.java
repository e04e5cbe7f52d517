package dev.loupe.checks;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.maps.MetricStore;
import dev.loupe.testkit.ClassPathParts;
import dev.loupe.testkit.ResultCheckContract;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** The contract for one of this plugin's checks, with its default options. */
abstract class ChecksContract extends ResultCheckContract {
    private final ClassPathParts parts = ClassPathParts.with("mapStore=metric");
    private final String name;

    ChecksContract(String name) {
        this.name = name;
    }

    @AfterEach
    void close() {
        parts.close();
    }

    @Override
    protected MapStore mapStore() {
        return new MetricStore();
    }

    @Override
    protected ResultCheck check(MapStore store, CameraModel camera) {
        return parts.check(name, store, camera);
    }

    /** Each reason's code and frames. */
    List<String> findings(Gallery gallery) {
        MapStore store = gallery.mapInto(mapStore());
        return findings(check(store, Gallery.CAMERA), evidenceOf(store));
    }

    static List<String> findings(ResultCheck check, ResultCheck.Evidence evidence) {
        return check.check(evidence).stream()
                .map(reason -> reason.code() + " in " + reason.frames().orElseThrow())
                .toList();
    }
}
