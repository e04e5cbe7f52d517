package dev.loupe.testkit;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.Loupe;
import dev.loupe.runtime.Parts;
import dev.loupe.runtime.Pipeline;
import dev.loupe.runtime.RunListener;
import dev.loupe.runtime.RunOutcome;
import dev.loupe.runtime.RunSettings;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * An installed Loupe with a plugin that is being written, for that plugin's tests. It hands out parts, shipped ones and
 * the plugin's own, and runs pipelines on a simulated drive. The system property {@code loupe.home} names the install.
 */
public final class PluginTester implements AutoCloseable {
    private final Loupe loupe;
    private final List<Parts> assembled = new CopyOnWriteArrayList<>();

    PluginTester(Loupe loupe) {
        this.loupe = loupe;
    }

    /**
     * The plugins are taken from the class path, so they need no jar yet. Their pipeline files are not installed, but
     * can be named by their paths.
     */
    public static PluginTester of(LoupePlugin... plugins) {
        String home = System.getProperty("loupe.home");
        if (home == null) {
            throw new IllegalStateException(
                    "set the system property loupe.home to the folder of an installed Loupe, which holds its plugins folder");
        }
        return new PluginTester(Loupe.open(List.of(Path.of(home, "plugins")), List.of(plugins)));
    }

    /** For everything else, such as reading a calibration or exporting a result. */
    public Loupe loupe() {
        return loupe;
    }

    /**
     * A new part, wired to the other parts of the first pipeline that accepts it: one of its own name, then
     * {@code general}, then any.
     *
     * @param slot the interface of a pipeline's slot
     * @param type a type's name, or a JSON object with options, as after {@code --set}
     * @param given what the part is to get in place of the pipeline's own: a camera, a map, a context or other slots'
     *     parts
     */
    public <T> T part(Class<T> slot, String type, Object... given) {

        List<InputException> refusals = new ArrayList<>();
        for (String name : Stream.concat(Stream.of(type, "general"), loupe.pipelines().stream())
                .filter(loupe.pipelines()::contains)
                .distinct()
                .toList()) {
            try {
                return assemble(loupe.pipeline(name, List.of(keyOf(slot) + "=" + type)), given)
                        .get(slot);
            } catch (InputException refusal) {
                refusals.add(refusal);
            }
        }
        throw refusals.isEmpty()
                ? new InputException("no pipeline is installed; is loupe.home right?")
                : refusals.get(0);
    }

    /** A new check with its defaults, on the parts of {@code general}. {@code given} is as for {@link #part}. */
    public ResultCheck check(String name, Object... given) {
        return assemble(loupe.pipeline("general", List.of()), given).check(name);
    }

    /**
     * A new part of one of a pipeline's lists, on the parts of {@code general}.
     *
     * @param override names it, such as {@code filters=my-filter}
     * @param given as for {@link #part}
     */
    public <T> T listed(Class<T> kind, String override, Object... given) {
        return assemble(loupe.pipeline("general", List.of(override)), given)
                .list(kind)
                .get(0);
    }

    /** All the parts of a pipeline, newly made. */
    public Parts parts(CameraModel camera, String pipeline, String... overrides) {
        return assemble(loupe.pipeline(pipeline, List.of(overrides)), camera);
    }

    static String keyOf(Class<?> slot) {
        return Character.toLowerCase(slot.getSimpleName().charAt(0))
                + slot.getSimpleName().substring(1);
    }

    Parts assemble(Pipeline pipeline, Object... given) {
        CameraModel camera = Stream.of(given)
                .filter(CameraModel.class::isInstance)
                .map(CameraModel.class::cast)
                .findFirst()
                .orElse(Views.CAMERA);
        Parts parts = loupe.assemble(pipeline, camera, RunSettings.defaults().withThreads(1), given);
        assembled.add(parts);
        return parts;
    }

    /**
     * Runs a pipeline along a simulated street and round a corner. A pipeline with a scale corrector is told the
     * camera's height.
     */
    public SimulatedDrive drive(String pipeline, String... overrides) {
        Pipeline chosen = loupe.pipeline(pipeline, List.of(overrides));
        CameraModel camera = loupe.camera(
                Calibration.ofFieldOfView(Views.WIDTH, Views.HEIGHT, 85), Views.WIDTH, Views.HEIGHT, notice -> {});
        RunSettings settings = chosen.uses("scaleCorrector")
                ? RunSettings.defaults().withCameraHeight(Route.CAMERA_HEIGHT)
                : RunSettings.defaults();
        Footage footage = new Footage(new Renderer(Town.of(1), camera).film(SimulatedDrive.ROUTE), camera);
        RunOutcome outcome = loupe.run(chosen, footage, settings, new RunListener() {});
        outcome.failure().ifPresent(failure -> {
            throw failure;
        });
        return new SimulatedDrive(outcome.result());
    }

    /** Closes the parts that were handed out, and unloads the plugins. */
    @Override
    public void close() {
        assembled.forEach(Parts::close);
        loupe.close();
    }
}
