package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.MapWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The content of a {@code map.loupe}, from {@link Loupe#readMap}. Immutable; any number of runs can start from it. */
public final class SavedMap {
    private final String name;
    private final MapData data;

    SavedMap(String name, MapData data) {
        this.name = name;
        this.data = data;
    }

    String name() {
        return name;
    }

    MapData data() {
        return data;
    }

    /** Options that a descriptor has gained since are not compared, so that the map goes on opening. */
    void requireDescriptorOf(Pipeline pipeline) {
        Map<String, String> wanted = pipeline.config().descriptor();
        if (!suits(pipeline)) {
            throw new InputException(
                    name + ": a map of the descriptor " + data.making().descriptor() + ", but the pipeline's is "
                            + wanted + "; leave out --pipeline to use the map's own");
        }
    }

    /** The maps for a merge, if they can be merged. */
    static List<MapUnion.Member> members(List<SavedMap> maps, Pipeline pipeline) {
        if (maps.isEmpty()) {
            throw new InputException("there is no map to merge");
        }
        maps.get(0).requireDescriptorOf(pipeline);
        for (SavedMap map : maps) {
            map.requireKeyframes();
            if (!map.suits(pipeline)) {
                throw new InputException(map.name + ": a map of the descriptor "
                        + map.data.making().descriptor() + ", but that of " + maps.get(0).name + " is "
                        + maps.get(0).data.making().descriptor() + "; only maps of one descriptor can be merged");
            }
        }
        return maps.stream()
                .map(map -> new MapUnion.Member(
                        map.shortName(), map.data, map.data.lensBend().coefficient()))
                .toList();
    }

    /** Its folder's, unless the file has a name of its own. */
    private String shortName() {
        Path file = Path.of(name).toAbsolutePath().normalize();
        return String.valueOf(
                (file.endsWith(MapWriter.NAME) && file.getNameCount() > 1 ? file.resolveSibling("") : file)
                        .getFileName());
    }

    private boolean suits(Pipeline pipeline) {
        return pipeline.config()
                .descriptor()
                .entrySet()
                .containsAll(data.making().descriptor().entrySet());
    }

    private void requireKeyframes() {
        if (data.keyframes().isEmpty()) {
            throw new InputException(name + ": the map has no keyframes");
        }
    }

    /** That of the run that made it. */
    public OptionalDouble cameraHeight() {
        return data.making().cameraHeight();
    }
}
