package dev.loupe.runtime.internal.telemetry;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.footage.FootageRequest;
import dev.loupe.runtime.internal.footage.Inputs;
import dev.loupe.runtime.internal.part.Blame;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers one input's telemetry from all readers, and puts it on the frames' clock. */
public final class TelemetryOpener implements TelemetryReader.Context {

    private final Catalog catalog;
    private final List<String> inputs;
    private final String input;
    private final Inputs.Settings settings;
    private final Consumer<String> notices;
    private @Nullable VideoClock clock;
    private @Nullable Map<String, Double> imageTimes;
    private List<Path> ownKinds = List.of();

    /** The inputs are the chapters of one recording. Each notice is given once. */
    public TelemetryOpener(Catalog catalog, List<String> inputs, FootageRequest request, Consumer<String> notices) {
        this.catalog = catalog;
        this.inputs = inputs;
        input = inputs.get(0);
        settings = request.inputSettings(true);
        Set<String> said = new HashSet<>();
        this.notices = notice -> {
            if (said.add(notice)) {
                notices.accept(notice);
            }
        };
    }

    /** Adds named files with sensors of plugins' own kinds. */
    public TelemetryOpener withOwnKinds(List<Path> files) {
        ownKinds = files;
        return this;
    }

    /** The same as {@link #open}, for an input that may have no frames to read. */
    public List<SensorLog> openAnything(Map<Sensor, Path> files, double offset) {
        Path path = Inputs.pathOf(input).orElseThrow(this::noFile);
        if (!Files.exists(path)) {
            throw new InputException(path + ": no such file or folder");
        }
        try {
            clock();
        } catch (InputException noFrames) {
            if (!files.isEmpty() || !ownKinds.isEmpty()) {
                throw noFrames;
            }
            return oneForEachSensor(withoutFrames(path, noFrames)).stream()
                    .map(log -> log.shifted(offset))
                    .toList();
        }
        return open(files, offset, true);
    }

    private InputException noFile() {
        return new InputException(
                InputFormat.nameOf(input) + " is a stream or a camera, and telemetry is read only from files");
    }

    /** At most one log for each sensor. The frames are opened only if there is one. */
    public List<SensorLog> open(Map<Sensor, Path> files, double offset) {
        return open(files, offset, false);
    }

    private List<SensorLog> open(Map<Sensor, Path> files, double offset, boolean printing) {
        // A pipe cannot be read twice.
        Path path = Inputs.pathOf(input).orElse(null);
        if (path == null || !(Files.isRegularFile(path) || Files.isDirectory(path))) {
            if (!files.isEmpty() || !ownKinds.isEmpty()) {
                throw noFile();
            }
            return List.of();
        }
        Map<String, SensorLog> logs = new HashMap<>();
        List<SensorLog> own =
                ownKinds.stream().flatMap(file -> ofOwnKinds(file).stream()).toList();
        List<SensorLog> unnamed = unasked().stream()
                .filter(log -> !files.containsKey(log.sensor()))
                .filter(log -> own.stream().noneMatch(named -> named.name().equals(log.name())))
                .toList();
        for (SensorLog log : oneForEachSensor(unnamed)) {
            try {
                logs.put(log.name(), clock().place(log, files.isEmpty() && own.isEmpty() ? offset : 0, notices));
            } catch (InputException e) {
                // No run uses an IMU or a speed unasked.
                notices.accept((printing || log.sensor() == Sensor.GPS ? "warning: " : "") + e.getMessage()
                        + ". It is left out");
            }
        }
        for (Path file : new LinkedHashSet<>(files.values())) {
            List<Sensor> sensors = files.keySet().stream()
                    .filter(sensor -> file.equals(files.get(sensor)))
                    .toList();
            for (SensorLog log : named(file, sensors)) {
                logs.put(log.name(), clock().place(log, offset, notices));
            }
        }
        oneForEachSensor(own).forEach(log -> logs.put(log.name(), clock().place(log, offset, notices)));
        return inOrder(logs);
    }

    private static List<SensorLog> inOrder(Map<String, SensorLog> logs) {
        return logs.values().stream()
                .sorted(Comparator.comparing(SensorLog::sensor).thenComparing(SensorLog::name))
                .toList();
    }

    private List<SensorLog> ofOwnKinds(Path path) {
        TextFile file = TextFile.read(path, TelemetryReader.MAX_MEGABYTES);
        List<SensorLog> logs = catalog.parts(ExtensionPoint.TELEMETRY).stream()
                .flatMap(reader -> ask(reader, part -> part.read(file, this)).stream())
                .filter(log -> log.sensor() == Sensor.OTHER && log.size() > 0)
                .toList();
        if (logs.isEmpty()) {
            throw new InputException(
                    path
                            + ": no installed plugin finds a sensor of its own kind in it. Add the plugin with --plugins, or give the file to --gps, --imu or --speed");
        }
        return logs;
    }

    /** The input is itself a log, or a bag whose camera cannot be read. */
    private List<SensorLog> withoutFrames(Path path, InputException noFrames) {
        TextFile text;
        try {
            text = TextFile.read(path, TelemetryReader.MAX_MEGABYTES);
        } catch (InputException noText) {
            List<SensorLog> logs = found(path);
            if (logs.isEmpty()) {
                throw noFrames;
            }
            warn("the times are as they are stored, since the frames cannot be read: " + noFrames.getMessage());
            return logs;
        }
        return read(text);
    }

    private VideoClock clock() {
        if (clock == null) {
            try (FrameSource source = frames(inputs)) {
                clock = VideoClock.of(source);
            }
        }
        return clock;
    }

    private FrameSource frames(List<String> names) {
        return new Inputs(catalog).open(names, settings, notice -> {});
    }

    private List<SensorLog> unasked() {
        try {
            return inChapters();
        } catch (InputException e) {
            warn(e.getMessage() + ". Its telemetry is left out");
            return List.of();
        }
    }

    /** A later chapter's logs go on from the first one's, shifted as its frames are. */
    private List<SensorLog> inChapters() {
        List<Path> chapters = inputs.stream()
                .flatMap(each -> new Inputs(catalog).chaptersOf(each, this::warn).stream())
                .toList();
        List<SensorLog> logs = new ArrayList<>(found(chapters.get(0)));
        if (chapters.size() == 1 || logs.isEmpty()) {
            return logs;
        }
        Set<String> origins = logs.stream().map(SensorLog::origin).collect(Collectors.toSet());
        double[] shifts = clockShifts(chapters);
        for (int i = 1; i < chapters.size(); i++) {
            double shift = shifts[i];
            List<SensorLog> later = found(chapters.get(i));
            logs.replaceAll(log -> later.stream()
                    .filter(more -> more.name().equals(log.name()) && !origins.contains(more.origin()))
                    .findFirst()
                    .map(more -> joined(log, more.shifted(shift)))
                    .orElse(log));
        }
        return logs;
    }

    /** For each chapter, what the whole recording adds to its own times. */
    private double[] clockShifts(List<Path> chapters) {
        double[] shifts = new double[chapters.size()];
        try (FrameSource whole = frames(inputs)) {
            int start = 0;
            int next = 0;
            for (int i = 0; i < shifts.length; i++) {
                try (FrameSource own = frames(List.of(chapters.get(i).toString()))) {
                    whole.skip(start - next);
                    Frame first = VideoClock.firstFrame(whole);
                    next = first.index() + 1;
                    shifts[i] = first.time() - VideoClock.firstFrame(own).time();
                    if (i + 1 < shifts.length) {
                        start += own.frameCount()
                                .orElseThrow(() -> new InputException(input
                                        + ": the length of a chapter is not known, so name one chapter at a time"));
                    }
                }
            }
        }
        return shifts;
    }

    private static SensorLog joined(SensorLog earlier, SensorLog later) {
        SensorLog.Builder both = SensorLog.builder(earlier.name(), earlier.origin());
        for (SensorLog log : List.of(earlier, later)) {
            for (int i = 0; i < log.size(); i++) {
                Vec3 value = log.value(i);
                both.add(log.time(i), value.x(), value.y(), value.z());
            }
        }
        return both.build();
    }

    /** Nobody asked for these, so a fault in them is only a warning. */
    private List<SensorLog> found(Path path) {
        List<SensorLog> logs = new ArrayList<>();
        for (PartType reader : catalog.parts(ExtensionPoint.TELEMETRY)) {
            try {
                logs.addAll(ask(reader, part -> part.find(path, this)));
            } catch (InputException | PartException e) {
                warn(e.getMessage() + ". This telemetry is left out");
            }
        }
        return logs;
    }

    private List<SensorLog> named(Path file, List<Sensor> wanted) {
        List<SensorLog> logs = read(TextFile.read(file, TelemetryReader.MAX_MEGABYTES)).stream()
                .filter(log -> wanted.contains(log.sensor()) && log.size() > 0)
                .toList();
        if (logs.isEmpty()) {
            throw new InputException(file + " has no "
                    + wanted.stream().map(Sensor::key).collect(Collectors.joining(" or ")) + " samples");
        }
        return logs;
    }

    private List<SensorLog> read(TextFile file) {
        for (PartType reader : catalog.parts(ExtensionPoint.TELEMETRY)) {
            List<SensorLog> logs = ask(reader, part -> part.read(file, this));
            if (!logs.isEmpty()) {
                return logs;
            }
        }
        throw new InputException(file.name()
                + ": not telemetry that an installed plugin reads. A table needs a row of names, such as time,latitude,longitude,altitude or time,speed. They read:"
                + catalog.describe(ExtensionPoint.TELEMETRY));
    }

    /** The one with the most samples. */
    private List<SensorLog> oneForEachSensor(List<SensorLog> logs) {
        Map<String, SensorLog> best = new HashMap<>();
        for (SensorLog log : logs.stream()
                .sorted(Comparator.comparingInt(each -> -each.size()))
                .toList()) {
            SensorLog known = best.get(log.name());
            if (known != null) {
                notices.accept(
                        "taking the " + log.name() + " from " + known.origin() + ", and not from " + log.origin());
            } else if (log.size() == 0) {
                warn(log.origin() + " has no valid " + log.name() + " sample");
            } else {
                best.put(log.name(), log);
            }
        }
        return inOrder(best);
    }

    private List<SensorLog> ask(PartType type, Function<TelemetryReader, List<SensorLog>> question) {
        TelemetryReader reader = Standalone.create(TelemetryReader.class, type, catalog);
        return new Blame(List.of(type)).during("while reading telemetry", () -> question.apply(reader));
    }

    private Map<String, Double> readImageTimes() {
        try (FrameSource source = frames(inputs)) {
            Map<String, Double> times = new HashMap<>(source.fileTimes());
            Frame frame = times.isEmpty() ? source.nextReadable(this::warn).orElse(null) : null;
            while (frame != null) {
                double time = frame.time();
                source.fileName(frame.index()).ifPresent(name -> times.put(name, time));
                frame = source.nextReadable(this::warn).orElse(null);
            }
            return times;
        }
    }

    @Override
    public void warn(String warning) {
        notices.accept("warning: " + warning);
    }

    @Override
    public OptionalDouble timeOfImage(String fileName) {
        if (imageTimes == null) {
            imageTimes = readImageTimes();
        }
        Double time = imageTimes.get(fileName);
        return time == null ? OptionalDouble.empty() : OptionalDouble.of(time);
    }
}
