package dev.loupe.cli.batch;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.output.Software;
import dev.loupe.cli.task.Cluster;
import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Storage;
import dev.loupe.cli.task.Task;
import dev.loupe.runtime.JoinChecker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tasks of one {@code loupe batch}, each in a folder under {@code runs}. */
public final class Batch {
    /** The file in which a check's task leaves its answer. */
    public static final String ANSWER = "answer.json";

    /** A focal length with at most this sigma, as a share of it, serves all pieces of its video. */
    private static final double MAX_SHARED_FOCAL_SIGMA = 0.02;

    private static final Pattern ABOUT_CAMERA = Pattern.compile("(?s)--(camera|fov|refine-camera)(=.*)?");
    private static final Pattern FOR_CHECKING = Pattern.compile("(?s)--(plugins|models)=.*");
    private static final Pattern FOR_REJOINING = Pattern.compile("(?s)--(plugins|models|truth)=.*");

    /** An input as it is cut, and whether its camera has to be found. */
    public record Video(List<Piece> pieces, boolean needsEstimate) {}

    private final Cluster cluster;
    private final String out;
    private final List<String> options;
    private final Identity identity;
    private final Optional<String> checks;
    private final Consumer<String> notices;
    private final Map<Piece, String> folders = new LinkedHashMap<>();

    /** {@code options} are for {@code loupe run}. */
    public Batch(
            Cluster cluster,
            String out,
            List<String> options,
            String pipeline,
            Software software,
            Consumer<String> notices) {
        this.cluster = cluster;
        this.out = out;
        this.options = options;
        this.notices = notices;
        identity = new Identity(cluster.storage(), options, pipeline, software);
        checks = checksOf(pipeline);
    }

    private static Optional<String> checksOf(String pipeline) {
        try {
            return Optional.ofNullable(new ObjectMapper().readTree(pipeline).get("checks"))
                    .map(value -> "checks=" + value);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** The override that gives a merge the tasks' checks, which their maps do not pass on. */
    public Optional<String> checks() {
        return checks;
    }

    public Storage storage() {
        return cluster.storage();
    }

    public String folder() {
        return out;
    }

    /** Maps every piece. */
    public void map(List<Video> videos) {
        videos.forEach(video -> video.pieces().forEach(piece -> folders.put(piece, "")));
        Map<Video, Piece> calibrated = calibrate(videos.stream()
                .filter(video -> video.needsEstimate() && video.pieces().size() > 1)
                .toList());
        Map<Piece, Task> tasks = new LinkedHashMap<>();
        for (Video video : videos) {
            Piece source = calibrated.get(video);
            Optional<String> camera = Optional.ofNullable(source)
                    .map(piece -> outcomeOf(piece).json("camera.json").toString());
            for (Piece piece : video.pieces()) {
                tasks.put(piece, taskOf(piece, piece.equals(source) ? Optional.empty() : camera));
            }
        }
        ensure(tasks);
    }

    /** The piece that shows each video's camera best. The first, middle and last are tried until one is good. */
    private Map<Video, Piece> calibrate(List<Video> videos) {
        Map<Video, Piece> best = new HashMap<>();
        for (int halves = 0; halves <= 2; halves++) {
            Map<Video, Piece> tried = new LinkedHashMap<>();
            for (Video video : videos) {
                if (!best.containsKey(video) || focalSigma(best.get(video)) > MAX_SHARED_FOCAL_SIGMA) {
                    tried.put(video, video.pieces().get(halves * (video.pieces().size() - 1) / 2));
                }
            }
            if (!tried.isEmpty()) {
                notices.accept("finding the camera of " + tried.size() + (tried.size() == 1 ? " video" : " videos")
                        + " from one piece");
            }
            ensure(Maps.toMap(tried.values(), piece -> taskOf(piece, Optional.empty())));
            tried.forEach((video, piece) -> {
                if (Double.isFinite(focalSigma(piece))) {
                    best.merge(video, piece, BinaryOperator.minBy(Comparator.comparingDouble(this::focalSigma)));
                }
            });
        }
        return best;
    }

    /** Infinite if the piece has no one camera to pass on, as after a zoom. */
    private double focalSigma(Piece piece) {
        JsonNode camera = outcomeOf(piece).json("summary.json").path("calibration");
        return camera.path("stretches").isEmpty()
                ? camera.path("focalSigma").asDouble(Double.POSITIVE_INFINITY)
                : Double.POSITIVE_INFINITY;
    }

    private Outcome outcomeOf(Piece piece) {
        return Outcome.of(cluster.storage(), requireNonNull(folders.get(piece)));
    }

    private Task taskOf(Piece piece, Optional<String> camera) {
        List<String> arguments = new ArrayList<>(List.of("run", "--checkpoint=1e8"));
        arguments.addAll(options);
        if (camera.isPresent()) {
            arguments.removeIf(ABOUT_CAMERA.asMatchPredicate());
        }
        if (!piece.frames().isEmpty()) {
            arguments.add("--frames=" + piece.frames());
        }
        Map<String, String> files = camera.isPresent() ? Map.of("--camera", camera.get()) : Map.of();
        return new Task(arguments, files, List.of(piece.input()), out + "/runs/" + identity.folderOf(piece, camera));
    }

    private void ensure(Map<Piece, Task> tasks) {
        tasks.forEach((piece, task) -> folders.put(piece, task.out()));
        ensure(List.copyOf(tasks.values()), Lists.transform(List.copyOf(tasks.keySet()), Piece::label));
    }

    private void ensure(List<Task> tasks, List<String> labels) {
        TaskProgress progress = new TaskProgress(tasks.size(), notices);
        Outcome.ensure(cluster, tasks, (n, how) -> progress.ended(labels.get(n), how));
    }

    /** The saved maps of the pieces that have one. */
    public List<String> mapsOf(List<Video> videos) {
        return videos.stream()
                .flatMap(video -> video.pieces().stream())
                .filter(piece -> outcomeOf(piece).isDone())
                .map(piece -> folders.get(piece) + "/map.loupe")
                .toList();
    }

    /** The pieces that have no map, of those videos that were cut. */
    public List<String> missingIn(List<Video> videos) {
        return videos.stream()
                .filter(video -> video.pieces().size() > 1)
                .flatMap(video -> video.pieces().stream())
                .filter(piece -> !outcomeOf(piece).isDone())
                .map(Piece::label)
                .toList();
    }

    /** Joins the pieces of each video that was cut. */
    public void rejoin(List<Video> videos) {
        Map<Piece, Task> tasks = new LinkedHashMap<>();
        for (Video video : videos) {
            List<String> maps = mapsOf(List.of(video));
            if (video.pieces().size() > 1 && !maps.isEmpty()) {
                Piece whole = new Piece(video.pieces().get(0).input(), "");
                List<String> arguments = new ArrayList<>(merging(FOR_REJOINING));
                missingIn(List.of(video)).forEach(piece -> arguments.add("--missing=" + piece));
                checks.ifPresent(override -> arguments.add("--set=" + override));
                tasks.put(whole, new Task(arguments, Map.of(), maps, out + "/runs/" + identity.folderOf(whole, maps)));
            }
        }
        ensure(tasks);
    }

    private List<String> merging(Pattern passedOn) {
        return Stream.concat(Stream.of("merge"), options.stream().filter(passedOn.asMatchPredicate()))
                .toList();
    }

    /** Has a merge's joins verified by tasks. */
    public JoinChecker checker(List<String> maps, String pipeline) {
        return checks -> {
            List<Task> tasks = new ArrayList<>();
            for (JoinChecker.Check check : checks) {
                List<String> needed = check.maps().stream().map(maps::get).toList();
                Map<String, String> files = Map.of("--check", check.question(), "--pipeline", pipeline);
                String folder = out + "/runs/check-" + Identity.hash(needed, check.question(), pipeline);
                tasks.add(new Task(merging(FOR_CHECKING), files, needed, folder));
            }
            ensure(tasks, Collections.nCopies(tasks.size(), "verifying shared places"));
            return tasks.stream().map(this::answerOf).toList();
        };
    }

    private String answerOf(Task check) {
        Outcome outcome = Outcome.of(cluster.storage(), check.out());
        if (!outcome.isDone()) {
            throw new UncheckedIOException(
                    "the joins cannot be verified: " + outcome.inWords(), new IOException(check.out()));
        }
        return outcome.json(ANSWER).toString();
    }

    /** A row for each piece and each rejoined video. */
    public List<Map<String, String>> rows() {
        List<Map<String, String>> rows = new ArrayList<>();
        folders.forEach((piece, folder) -> {
            Outcome outcome = outcomeOf(piece);
            JsonNode summary = outcome.json("summary.json");
            Map<String, String> row = new LinkedHashMap<>();
            row.put("input", InputFormat.nameOf(piece.input()));
            row.put("range", piece.frames());
            row.put("status", outcome.status());
            for (String key : List.of("frames", "tracked", "maps")) {
                row.put(key, summary.path(key).asText());
            }
            row.put("seconds", outcome.seconds());
            row.put("message", outcome.message());
            row.put("folder", "runs/" + Places.nameOf(folder));
            row.put("grade", outcome.grade());
            rows.add(row);
        });
        return rows;
    }

    /** A line for each task that is not done, or not good. */
    public List<String> faults() {
        List<String> lines = new ArrayList<>();
        for (Piece piece : folders.keySet()) {
            Outcome outcome = outcomeOf(piece);
            String name = (InputFormat.nameOf(piece.input()) + " " + piece.frames()).strip();
            if (!outcome.isDone() || !outcome.fault().isEmpty()) {
                lines.add(
                        name + ": " + (outcome.isDone() ? outcome.grade() : outcome.status()) + ": " + outcome.fault());
            }
        }
        return lines;
    }
}
