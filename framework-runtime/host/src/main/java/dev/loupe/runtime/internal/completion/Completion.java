package dev.loupe.runtime.internal.completion;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.runtime.internal.config.PipelineConfig;
import dev.loupe.runtime.internal.config.PipelineReader;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Adds to the user's pipeline the parts that a run, a refinement or a merge needs. They are added as overrides before
 * the user's own, so that the user has the last word.
 *
 * @param named the pipeline that the user has named, if any
 * @param saved the pipeline of the saved map, if the job has one
 */
public record Completion(Catalog catalog, Optional<String> named, Optional<TextFile> saved, List<String> overrides) {
    private static final String DEFAULT_PIPELINE = "general";
    private static final String ROAD_PIPELINE = "drive";

    /** {@code notices} is told what is added, and which logs are used. */
    public PipelineConfig forRun(RunInputs inputs, Consumer<String> notices) {
        if (inputs.localizesOnly() && saved.isEmpty()) {
            throw new InputException("--localize needs --map FILE");
        }
        List<String> all = new ArrayList<>(overrides);
        if (saved.isPresent()) {
            all.addAll(0, toFindTheMap(read(all, inputs.cameraHeight()), inputs.localizesOnly(), notices));
        }
        PipelineConfig chosen = read(all, inputs.cameraHeight());
        if (inputs.unknownCamera()) {
            for (String added : lacking(chosen, List.of(ExtensionPoint.CAMERA_ESTIMATOR))) {
                notices.accept("to find the camera, the pipeline gets " + added);
                all.add(0, added);
            }
        }
        Optional<String> correctors = new ScaleCorrectors(catalog, chosen).adding(scaleSources(inputs));
        if (correctors.isPresent() && inputs.localizesOnly()) {
            throw new InputException(
                    "--localize keeps the map's frame and scale, so it takes no --gps, --imu, --speed or --distance");
        }
        correctors.ifPresent(all::add);
        PipelineConfig completed = read(all, inputs.cameraHeight());
        new ScaleCorrectors(catalog, completed).announce(inputs.logs(), notices);
        boolean askedForMetres = chosen.chosen().contains(ExtensionPoint.SCALE_CORRECTOR)
                || !inputs.required().isEmpty()
                || inputs.distances();
        return askedForMetres ? completed : completed.withoutChoiceOf(ExtensionPoint.SCALE_CORRECTOR);
    }

    /** Whether a run has a scale corrector apart from those added for sensors, which need no camera height. */
    public boolean correctsScaleAsChosen(RunInputs inputs) {
        return !inputs.localizesOnly()
                && read(overrides, inputs.cameraHeight()).slots().containsKey(ExtensionPoint.SCALE_CORRECTOR);
    }

    public PipelineConfig forRefining() {
        return withRefiner(List.of());
    }

    /** The only sensor that a saved map keeps is GPS, and each map keeps its own camera. */
    public PipelineConfig forMerging() {
        return withRefiner(List.of(
                choice(ExtensionPoint.SCALE_CORRECTOR, Capability.SCALE_FROM_GPS),
                none(ExtensionPoint.CAMERA_ESTIMATOR)));
    }

    private PipelineConfig withRefiner(List<String> more) {
        List<String> all = lacking(
                PipelineReader.readSaved(catalog, saved.orElseThrow(), List.of()),
                List.of(ExtensionPoint.REFINER, ExtensionPoint.OPTIMIZER, ExtensionPoint.LOOP_DETECTOR));
        all.addAll(more);
        all.addAll(overrides);
        return read(all, false);
    }

    /** A saved map is found again by the same parts as a loop. */
    private List<String> toFindTheMap(PipelineConfig pipeline, boolean localizesOnly, Consumer<String> notices) {
        List<String> added = lacking(
                pipeline,
                localizesOnly
                        ? List.of(ExtensionPoint.LOOP_DETECTOR)
                        : List.of(ExtensionPoint.LOOP_DETECTOR, ExtensionPoint.LOOP_CLOSER));
        added.forEach(part -> notices.accept("to find the saved map again, the pipeline gets " + part));
        if (localizesOnly) {
            added.addAll(List.of(
                    choice(ExtensionPoint.TRACKER, Capability.LOCALIZATION),
                    none(ExtensionPoint.MAPPER),
                    none(ExtensionPoint.LOOP_CLOSER),
                    none(ExtensionPoint.SCALE_CORRECTOR)));
        }
        return added;
    }

    /** A GPS log that was merely found is used only where the user has left the scale open. */
    private Set<Capability> scaleSources(RunInputs inputs) {
        Set<Capability> sources = EnumSet.noneOf(Capability.class);
        inputs.required().forEach(sensor -> sources.add(ScaleCorrectors.scaleFrom(sensor)));
        if (inputs.distances()) {
            sources.add(Capability.SCALE_FROM_DISTANCES);
        }
        boolean open = named.isEmpty() && !inputs.localizesOnly() && !isOverridden(ExtensionPoint.SCALE_CORRECTOR);
        if (open && inputs.logs().stream().anyMatch(log -> log.sensor() == Sensor.GPS)) {
            sources.add(Capability.SCALE_FROM_GPS);
        }
        return sources;
    }

    /** The overrides that fill those of some slots that are empty. */
    private List<String> lacking(PipelineConfig pipeline, List<ExtensionPoint> slots) {
        List<String> added = new ArrayList<>();
        for (ExtensionPoint slot : slots) {
            if (!pipeline.slots().containsKey(slot)) {
                added.add(choice(slot, Capability.FALLBACK));
            }
        }
        return added;
    }

    private String choice(ExtensionPoint slot, Capability capability) {
        if (isOverridden(slot) && catalog.offering(slot, capability).isEmpty()) {
            return none(slot);
        }
        return slot.key() + "=" + catalog.require(slot, capability).name();
    }

    private boolean isOverridden(ExtensionPoint slot) {
        return overrides.stream().anyMatch(given -> given.startsWith(slot.key() + "="));
    }

    private static String none(ExtensionPoint slot) {
        return slot.key() + "=none";
    }

    private PipelineConfig read(List<String> all, boolean cameraHeight) {
        return named.isEmpty() && saved.isPresent()
                ? PipelineReader.readSaved(catalog, saved.get(), all)
                : PipelineReader.read(catalog, named.orElse(cameraHeight ? ROAD_PIPELINE : DEFAULT_PIPELINE), all);
    }
}
