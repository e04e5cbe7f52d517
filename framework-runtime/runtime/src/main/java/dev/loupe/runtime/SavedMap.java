package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.api.verdict.Verdict;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapUnion;
import dev.loupe.runtime.internal.map.MapWriter;
import dev.loupe.runtime.internal.map.StoredVerdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        if (!suits(pipeline)) {
            throw otherDescriptor("the pipeline's is " + pipeline.config().descriptor()
                    + "; leave out --pipeline to use the map's own");
        }
    }

    private InputException otherDescriptor(String but) {
        return new InputException(
                name + ": a map of the descriptor " + data.making().descriptor() + ", but " + but);
    }

    /** The maps for a merge, if they can be merged. */
    static List<MapUnion.Member> members(List<SavedMap> maps, Pipeline pipeline) {
        if (maps.isEmpty()) {
            throw new InputException("there is no map to merge");
        }
        SavedMap first = maps.get(0);
        first.requireDescriptorOf(pipeline);
        List<MapUnion.Member> members = new ArrayList<>();
        for (SavedMap map : maps) {
            if (map.data.keyframes().isEmpty()) {
                throw new InputException(map.name + ": the map has no keyframes");
            }
            if (!map.suits(pipeline)) {
                throw map.otherDescriptor("that of " + first.name + " is "
                        + first.data.making().descriptor() + "; only maps of one descriptor can be merged");
            }
            members.add(new MapUnion.Member(
                    map.shortName(), map.data, map.data.lensBend().coefficient()));
        }
        return members;
    }

    /** Its folder's, unless the file has a name of its own. */
    private String shortName() {
        Path file = Path.of(name).toAbsolutePath().normalize();
        Path named = file.endsWith(MapWriter.NAME) && file.getNameCount() > 1 ? file.resolveSibling("") : file;
        return String.valueOf(named.getFileName());
    }

    private boolean suits(Pipeline pipeline) {
        Map<String, String> wanted = pipeline.config().descriptor();
        return wanted.entrySet().containsAll(data.making().descriptor().entrySet());
    }

    /** That of the result with which it was saved; empty if an older Loupe saved it. */
    public Optional<Verdict> verdict() {
        return data.making().verdict().map(StoredVerdict::verdict);
    }

    /** False if it is a checkpoint, or if what made it was interrupted or has failed. */
    public boolean isComplete() {
        return data.making().verdict().map(StoredVerdict::complete).orElse(true);
    }

    /** That of the run that made it. */
    public OptionalDouble cameraHeight() {
        return data.making().cameraHeight();
    }
}
