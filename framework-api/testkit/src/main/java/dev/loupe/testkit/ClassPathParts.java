package dev.loupe.testkit;

import dev.loupe.api.input.Frame;
import dev.loupe.api.map.ForwardingMapStore;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.slam.Tracker;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.PartInfo;
import dev.loupe.runtime.Pipeline;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * Makes parts of the plugins on the class path, wired as in a run, for tests that have no install. The parts that they
 * use come from the same plugins, so those are dependencies of the tests. With an install, use {@link PluginTester}.
 */
public final class ClassPathParts implements AutoCloseable {
    private final PluginTester tester;
    private final List<String> slots;

    /** Every pipeline must name a tracker and a store, although a part under test may use neither. */
    @Part(name = "absent", doc = "Stands for the tracker in a test.")
    private record AbsentTracker() implements Tracker {
        @Override
        public Step prepare(Frame frame) {
            throw new IllegalStateException("name a tracker in ClassPathParts.with");
        }
    }

    @Part(name = "absent", doc = "Stands for the store in a test.")
    private static final class AbsentStore extends ForwardingMapStore {
        @Inject
        AbsentStore() {}

        @Override
        protected MapStore delegate() {
            throw new IllegalStateException("name a mapStore in ClassPathParts.with");
        }
    }

    private ClassPathParts(List<String> slots) {
        List<LoupePlugin> plugins = new ArrayList<>();
        ServiceLoader.load(LoupePlugin.class).forEach(plugins::add);
        plugins.add(() -> List.of(AbsentTracker.class, AbsentStore.class));
        this.tester = new PluginTester(Loupe.open(List.of(), plugins));
        this.slots = slots;
    }

    /** Each slot that the parts may use is given as {@code SLOT=TYPE}. A type may be a JSON object with options. */
    public static ClassPathParts with(String... slots) {
        return new ClassPathParts(List.of(slots));
    }

    /** For everything else, such as making a camera. */
    public Loupe loupe() {
        return tester.loupe();
    }

    /** The names of all types on the class path that fit a slot. */
    public List<String> types(Class<?> slot) {
        return loupe().parts(PluginTester.keyOf(slot)).stream()
                .map(PartInfo::name)
                .filter(name -> !name.equals("absent"))
                .toList();
    }

    /** A new part. The arguments are those of {@link PluginTester#part}. */
    public <T> T make(Class<T> slot, String type, Object... given) {
        Map<String, String> types = types();
        types.put(PluginTester.keyOf(slot), type);
        return tester.assemble(pipeline(types), given).get(slot);
    }

    /** A new check with its default options. */
    public ResultCheck check(String name, Object... given) {
        return tester.assemble(pipeline(types()), given).check(name);
    }

    private Map<String, String> types() {
        Map<String, String> types = new TreeMap<>(Map.of("tracker", "absent", "mapStore", "absent"));
        for (String assignment : slots) {
            String[] sides = assignment.split("=", 2);
            types.put(sides[0], sides[1]);
        }
        return types;
    }

    /** From a file, because an override is refused if it names a step that the tracker does not use. */
    private Pipeline pipeline(Map<String, String> types) {
        StringJoiner json = new StringJoiner(", ", "{", "}");
        types.forEach((slot, type) -> json.add('"' + slot + "\": " + (type.startsWith("{") ? type : '"' + type + '"')));
        try {
            Path file = Files.writeString(Files.createTempFile("pipeline", ".json"), json.toString());
            try {
                return loupe().pipeline(file.toString(), List.of());
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Closes the parts that were made. */
    @Override
    public void close() {
        tester.close();
    }
}
