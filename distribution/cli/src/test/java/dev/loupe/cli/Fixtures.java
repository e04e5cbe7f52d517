package dev.loupe.cli;

import dev.loupe.api.output.RunResult;
import java.nio.file.Path;

/** Files of released formats, which every later version must open whole. They are never made anew. */
final class Fixtures {
    static final Path MAP = resource("/format1/map.loupe");
    /** The keyframes, the landmarks, and a hash of all their numbers. */
    static final String MAP_DIGEST = "11 453 -2025575894";

    /** Frames 0 to 13 and 8 to 19 of a simulated drive, as release 999cc11 merged them, and that merge's trajectory. */
    static final Path MERGED_MAP = resource("/format1/merged.loupe");

    static final Path MERGED_TRAJECTORY = resource("/format1/merged.tum");
    /** Frames 0 to 29 of the same drive, which release 999cc11 placed by simulated GPS. */
    static final Path GPS_MAP = resource("/format1/gps.loupe");

    private Fixtures() {}

    static Path pipeline(String name) {
        return resource("/format1/" + name + ".json");
    }

    private static Path resource(String name) {
        return Path.of(java.net.URI.create(Fixtures.class.getResource(name).toString()));
    }

    static String digest(Path map) {
        RunResult result = Scenes.LOUPE.resultOf(Scenes.LOUPE.readMap(map), "metric");
        return result.map().keyframeCount() + " " + result.map().landmarks().length + " "
                + SavedMapsIT.content(result).hashCode();
    }
}
