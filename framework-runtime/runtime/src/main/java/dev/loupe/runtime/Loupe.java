package dev.loupe.runtime;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.map.MapStore;
import dev.loupe.api.optimize.Optimizer;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.Software;
import dev.loupe.api.plugin.LoupePlugin;
import dev.loupe.api.plugin.Subcommand;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.config.Json;
import dev.loupe.runtime.internal.config.Names;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PipelineReader;
import dev.loupe.runtime.internal.config.PipelineSchema;
import dev.loupe.runtime.internal.export.Exports;
import dev.loupe.runtime.internal.export.NamedExport;
import dev.loupe.runtime.internal.export.Originals;
import dev.loupe.runtime.internal.footage.FootageOpener;
import dev.loupe.runtime.internal.footage.Inputs;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.MapReader;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.InstalledPlugins;
import dev.loupe.runtime.internal.run.Assembly;
import dev.loupe.runtime.internal.run.Build;
import dev.loupe.runtime.internal.run.Passes;
import dev.loupe.runtime.internal.run.Result;
import dev.loupe.runtime.internal.run.Run;
import dev.loupe.runtime.internal.run.RunSetup;
import dev.loupe.runtime.internal.run.SavedMaps;
import dev.loupe.runtime.internal.run.Training;
import dev.loupe.runtime.internal.telemetry.TelemetryOpener;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A set of loaded plugins, and all that can be done with them. Runs do not affect each other. Every method throws
 * {@link InputException} when what it was given is wrong.
 */
public final class Loupe implements AutoCloseable {
    /** Overrides that make a pipeline only localise. {@link Planner#withLocalizationOnly} names no part. */
    public static final List<String> LOCALIZE =
            List.of("tracker=localizer", "mapper=none", "loopCloser=none", "scaleCorrector=none");

    private final InstalledPlugins plugins;
    private final Catalog catalog;

    private Loupe(InstalledPlugins plugins) {
        this.plugins = plugins;
        this.catalog = plugins.catalog();
    }

    /**
     * Loads the plugin jars of some folders. One that is broken is left out, and {@link #plugins} says why. A jar may
     * also be named itself, as may a Java file of parts, which is compiled.
     */
    public static Loupe open(List<Path> pluginFolders) {
        return open(pluginFolders, List.of());
    }

    /** The same, with more plugins that are on the program's own class path and need no jar. */
    public static Loupe open(List<Path> pluginFolders, List<LoupePlugin> more) {
        return new Loupe(new InstalledPlugins(pluginFolders, more, version()));
    }

    /** The version against which a plugin's {@code Plugin-Requires} is checked. */
    public static String version() {
        return Build.version();
    }

    /** This Loupe and the plugins that have loaded, as a result names them. */
    public Software software() {
        return Build.software(catalog);
    }

    /** The command of a name that a plugin adds. */
    public Optional<Subcommand> command(String name) {
        return catalog.parts(ExtensionPoint.COMMAND).stream()
                .filter(part -> part.name().equals(name))
                .findFirst()
                .map(part -> Standalone.create(Subcommand.class, part, catalog));
    }

    public List<PluginInfo> plugins() {
        return catalog.plugins();
    }

    /** Why a plugin that loaded cannot work on this machine. Asking may load its native libraries. */
    public Optional<String> whyUnavailable(PluginInfo plugin) {
        return catalog.whyUnavailable(plugin.id());
    }

    public List<PartInfo> parts() {
        return catalog.parts().stream().map(PartInfo::new).toList();
    }

    /** The parts that a type name, a slot or {@code slot.type} stands for; none if it is only a pipeline's name. */
    public List<PartInfo> parts(String name) {
        List<PartInfo> named = parts().stream()
                .filter(part -> List.of(part.name(), part.kind(), part.kind() + "." + part.name())
                        .contains(name))
                .toList();
        if (named.isEmpty() && !pipelines().contains(name)) {
            List<String> names = Stream.concat(
                            pipelines().stream(), parts().stream().flatMap(part -> Stream.of(part.name(), part.kind())))
                    .toList();
            throw new InputException("there is no part or pipeline '" + name + "'" + Names.suggest(name, names));
        }
        return named;
    }

    /** The JSON Schema of a pipeline file, for the installed parts. */
    public String schema() {
        return new PipelineSchema(catalog).toJson();
    }

    /** The names of the installed pipelines. */
    public List<String> pipelines() {
        return List.copyOf(catalog.pipelines().keySet());
    }

    /**
     * Reads and checks a pipeline.
     *
     * @param overrides each as {@code PATH=VALUE}, applied in order
     */
    public Pipeline pipeline(String nameOrFile, List<String> overrides) {
        return new Pipeline(PipelineReader.read(catalog, nameOrFile, overrides));
    }

    /** The pipeline that made a map, with some overrides. */
    public Pipeline pipeline(SavedMap map, List<String> overrides) {
        return new Pipeline(PipelineReader.readSaved(catalog, Planner.pipelineOf(map), overrides));
    }

    /** Completes pipelines for their inputs. The methods named {@code pipeline} add nothing to what they read. */
    public Planner planner() {
        return new Planner(catalog, Optional.empty(), List.of(), List.of(), false);
    }

    /** Reads a {@code map.loupe}, and never changes it. */
    public SavedMap readMap(Path file) {
        return new SavedMap(file.toString(), MapReader.read(file, new Cameras(catalog)::whole));
    }

    /** A saved map as a result with no frames, in the installed map store of some name. */
    public RunResult resultOf(SavedMap map, String mapStore) {
        try (Assembly parts = alone(ExtensionPoint.MAP_STORE, mapStore)) {
            return Originals.remember(
                    Result.of(map.data(), parts.slot(MapStore.class).orElseThrow(), new Cameras(catalog)));
        }
    }

    /**
     * Opens the bare frames of a video, a folder, a stream's URL or a camera.
     *
     * @param framesPerSecond for images that have no times
     */
    public FrameSource openInput(String input, double framesPerSecond) {
        return new Inputs(catalog).open(input, framesPerSecond);
    }

    /**
     * Opens an input with its camera, masks and filters. A folder with a subfolder for each camera is a rig.
     *
     * @param notices receives the choices made; doubts are among the frames' warnings
     */
    public Footage openFootage(String input, FootageSettings settings, Consumer<String> notices) {
        return openFootage(List.of(input), settings, notices);
    }

    /** The same, for the chapters of one recording, in order. The calibration is looked for beside the first. */
    public Footage openFootage(List<String> chapters, FootageSettings settings, Consumer<String> notices) {
        return new FootageOpener(catalog, settings.request(), notices).open(recording(chapters));
    }

    private static List<String> recording(List<String> chapters) {
        if (chapters.isEmpty()) {
            throw new InputException("a recording needs an input");
        }
        return List.copyOf(chapters);
    }

    /**
     * The telemetry in or beside an input and in the named files: at most one log for each sensor, on the frames'
     * clock. An input that is itself a log keeps its own times.
     *
     * @param footage gives the rate of images that have no times, and a bag's topic
     * @param notices receives the choices made, and the faults of what was found unasked
     * @throws InputException if a named file is broken, or its times do not overlap the frames'
     */
    public List<SensorLog> readTelemetry(
            String input, FootageSettings footage, TelemetrySettings telemetry, Consumer<String> notices) {
        return new TelemetryOpener(catalog, List.of(input), footage.request(), notices)
                .withOwnKinds(telemetry.ownKinds())
                .openAnything(telemetry.files(), telemetry.timeOffset());
    }

    /** The same for a recording's chapters, to give to {@link RunSettings#withTelemetry}. A stream has none. */
    public List<SensorLog> readTelemetry(
            List<String> chapters, FootageSettings footage, TelemetrySettings telemetry, Consumer<String> notices) {
        return new TelemetryOpener(catalog, recording(chapters), footage.request(), notices)
                .withOwnKinds(telemetry.ownKinds())
                .open(telemetry.files(), telemetry.timeOffset());
    }

    /** Reads any supported file; {@code FILE#NAME} picks one of its cameras. */
    public Calibration readCalibration(Path file) {
        return new Cameras(catalog).read(file);
    }

    /**
     * The calibration's first camera, for frames of this size.
     *
     * @param notices is told if it had to be rescaled, or looks implausible
     */
    public CameraModel camera(Calibration calibration, int width, int height, Consumer<String> notices) {
        return new Cameras(catalog).first(calibration, width, height, notices);
    }

    /**
     * Runs a pipeline on the calling thread until the source ends, the listener stops it or a part fails. The source
     * stays open. While a camera is being estimated, the frames may be tracked more than once.
     *
     * @throws PartException if a part fails before the first frame
     */
    public RunOutcome run(Pipeline pipeline, Footage footage, RunSettings settings, RunListener listener) {
        return Passes.play(setup(pipeline, footage.camera(), settings, listener), footage.frames(), catalog);
    }

    /**
     * Starts a run that takes its frames from the program.
     *
     * @throws PartException if a part fails to start
     */
    public Session start(Pipeline pipeline, CameraModel camera, RunSettings settings, RunListener listener) {
        return new Session(new Run(setup(pipeline, camera, settings, listener), catalog), camera);
    }

    /**
     * Runs a pipeline's refiner on a saved map, which stays as it is. The result has all the frames that it keeps.
     * A pipeline with no refiner only checks it.
     *
     * @throws PartException if a part fails to start
     */
    public RunOutcome refine(Pipeline pipeline, SavedMap map, RunSettings settings, RunListener listener) {
        return new SavedMaps(catalog, pipeline.config(), settings, listener)
                .refine(SavedMap.members(List.of(map), pipeline).get(0));
    }

    /**
     * Joins saved maps where they show the same place, and refines the result, which has all their frames.
     * Maps with GPS get one origin if the pipeline is {@linkplain Planner#forMerging completed for merging}.
     *
     * @param checker verifies the joins elsewhere, with the same result; empty to do that here
     * @throws PartException if a part fails to start
     */
    public RunOutcome merge(
            Pipeline pipeline,
            List<SavedMap> maps,
            RunSettings settings,
            RunListener listener,
            Optional<JoinChecker> checker) {
        return new SavedMaps(catalog, pipeline.config(), settings, listener)
                .merge(SavedMap.members(maps, pipeline), checker);
    }

    /**
     * Answers one check of a {@link JoinChecker}, given its maps and the merge's pipeline.
     *
     * @throws PartException if a part fails
     */
    public String checkJoins(Pipeline pipeline, List<SavedMap> maps, RunSettings settings, String question) {
        return new SavedMaps(catalog, pipeline.config(), settings, new RunListener() {})
                .check(SavedMap.members(maps, pipeline), question);
    }

    /**
     * Makes a pipeline's parts without running it, for a program or a test that calls them itself.
     *
     * @param given replacements for slots' parts, the {@code MapView} or the {@code RunContext}, by their interfaces
     */
    public Parts assemble(Pipeline pipeline, CameraModel camera, RunSettings settings, Object... given) {
        return new Parts(Assembly.outsideRun(pipeline.config(), camera, settings, warning -> {}, given));
    }

    private static RunSetup setup(Pipeline pipeline, CameraModel camera, RunSettings settings, RunListener listener) {
        settings.map().ifPresent(map -> map.requireDescriptorOf(pipeline));
        Optional<MapData> start = settings.map().map(SavedMap::data);
        return new RunSetup(
                pipeline.config(),
                camera,
                settings,
                listener,
                start,
                settings.checkpoints(),
                new RunSetup.Watching(settings.isTraced(), settings.wrappers()),
                RunSetup.Pass.only());
    }

    /**
     * Writes the pipeline, the map, and the files of the exporters that run unasked and {@code more}. They replace the
     * folder's earlier results together or not at all. The result may be a program's wrapper; if that has a
     * {@link RunResult#map} of its own, no {@code map.loupe} is written. Then the pipeline's post-processors run.
     *
     * @throws UncheckedIOException if a file cannot be written
     * @throws PartException if an exporter or a post-processor fails
     */
    public void export(RunResult result, OutputFolder folder, Exporter... more) {
        new Exports(catalog).write(result, folder, List.of(more));
    }

    /** Writes with a named exporter into the folder {@code out}, or to that file if it makes only one. */
    public void export(RunResult result, String format, Path out) {
        new NamedExport(catalog).write(result, format, out);
    }

    /** The same with a choice of {@link RunResult#posedImages}; {@code notices} is told if the footage is unusable. */
    public void export(RunResult result, String format, Path out, ExportSettings settings, Consumer<String> notices) {
        export(Originals.selecting(result, settings.selection(new Cameras(catalog), notices)), format, out);
    }

    /**
     * Trains a model for a pipeline's loop detector, and returns how many frames it used.
     *
     * @param stride the step between the frames that are used; 1 takes all
     */
    public int train(Pipeline pipeline, List<String> inputs, int stride, RunListener listener, OutputStream model)
            throws IOException {
        return train(pipeline, inputs, stride, RunSettings.defaults(), listener, model);
    }

    /** The same, for a pipeline whose parts need the {@linkplain RunSettings#withModels models' folder}. */
    public int train(
            Pipeline pipeline,
            List<String> inputs,
            int stride,
            RunSettings settings,
            RunListener listener,
            OutputStream model)
            throws IOException {
        if (stride < 1) {
            throw new InputException("the step between frames must be 1 or more, not " + stride);
        }
        return new Training(pipeline.config(), settings, listener).train(inputs, new Inputs(catalog), stride, model);
    }

    /** Lends an installed optimiser, with its default options, to some work. */
    public <T> T withOptimizer(String name, Function<Optimizer, T> work) {
        try (Assembly parts = alone(ExtensionPoint.OPTIMIZER, name)) {
            return work.apply(parts.slot(Optimizer.class).orElseThrow());
        }
    }

    private Assembly alone(ExtensionPoint point, String name) {
        return Assembly.alone(
                new PartBinder(catalog).bind(point, Json.objectOf(Map.of("type", name)), "type", point.key()));
    }

    /**
     * Closes the parts that are {@link AutoCloseable}, and unloads the plugins. Their results must not be used later.
     *
     * @throws PartException if one fails to close
     */
    @Override
    public void close() {
        List<Exception> failures = catalog.open().closeAll();
        plugins.close();
        if (!failures.isEmpty()) {
            throw new Blame(catalog.parts()).explain(failures.get(0), "while closing");
        }
    }
}
