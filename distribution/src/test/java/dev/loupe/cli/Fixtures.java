package dev.loupe.cli;

import dev.loupe.api.output.RunResult;
import java.nio.file.Path;

/** Files of released formats, which every later version must open whole. They are never made anew. */
final class Fixtures {
    static final Path MAP = resource("/format1/map.loupe");
    /** The keyframes, the landmarks, and a hash of all their numbers. */
    static final String MAP_DIGEST = "11 453 -2025575894";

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
