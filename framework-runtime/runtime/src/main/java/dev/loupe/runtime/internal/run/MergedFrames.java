package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.slam.Loop;
import dev.loupe.runtime.internal.map.StoredFrames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The frames of a merged map's runs, where they are now. Runs on the same footage count as one recording. */
final class MergedFrames {
    /** Two pieces of a recording that are joined within so many seconds of it have a seam, and no loop. */
    private static final double SEAM = 3;

    private record Recorded(String name, List<FrameResult> frames, List<StoredFrames> runs) implements RecordingResult {
        @Override
        public boolean hasKeyframe(int keyframe) {
            return runs.stream().anyMatch(run -> made(run, keyframe));
        }
    }

    /** A frame as one run has it, with its distance from that run's nearer end. */
    private record Version(StoredFrames.Row row, int margin) {}

    private final MapView map;
    private final List<Integer> maps;
    private final List<Recorded> recordings = new ArrayList<>();

    MergedFrames(MapView map, List<StoredFrames> runs) {
        this.map = map;
        List<List<StoredFrames>> groups = List.copyOf(IntStream.range(0, runs.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        n -> runs.get(n).fingerprint().isEmpty()
                                ? "run " + n
                                : runs.get(n).fingerprint(),
                        LinkedHashMap::new,
                        Collectors.mapping(runs::get, Collectors.toList())))
                .values());
        List<Integer> bySize = mapsOf(runs.stream().flatMap(run -> run.frames().stream()));
        List<List<StoredFrames.Row>> chosen =
                groups.stream().map(group -> choose(group, bySize)).toList();
        maps = mapsOf(chosen.stream().flatMap(List::stream));
        for (int n = 0; n < groups.size(); n++) {
            Set<Integer> keyframes = groups.get(n).stream()
                    .flatMap(run -> IntStream.range(run.firstKeyframe(), run.endKeyframe())
                            .mapToObj(id -> map.keyframe(id).frame()))
                    .collect(Collectors.toSet());
            recordings.add(new Recorded(
                    groups.get(n).get(0).name(),
                    chosen.get(n).stream()
                            .map(row -> resultOf(row, keyframes.contains(row.index())))
                            .toList(),
                    groups.get(n)));
        }
    }

    private static boolean made(StoredFrames run, int keyframe) {
        return keyframe >= run.firstKeyframe() && keyframe < run.endKeyframe();
    }

    private List<Integer> mapsOf(Stream<StoredFrames.Row> rows) {
        return FrameLog.bySize(
                rows.mapToInt(StoredFrames.Row::keyframe).filter(id -> id >= 0).map(map::mapOf));
    }

    /** Of a frame that several pieces have, the pose in the larger map; then a full one; then the one farther from its piece's ends. */
    private List<StoredFrames.Row> choose(List<StoredFrames> pieces, List<Integer> bySize) {
        Comparator<Version> better = Comparator.<Version>comparingInt(each ->
                        each.row.keyframe() < 0 ? bySize.size() : bySize.indexOf(map.mapOf(each.row.keyframe())))
                .thenComparing(each -> each.row.status() != FrameStatus.TRACKED)
                .thenComparingInt(each -> -each.margin);
        Map<Integer, Version> frames = new TreeMap<>();
        for (StoredFrames piece : pieces) {
            List<StoredFrames.Row> rows = piece.frames();
            for (int n = 0; n < rows.size(); n++) {
                frames.merge(
                        rows.get(n).index(),
                        new Version(rows.get(n), Math.min(n, rows.size() - 1 - n)),
                        BinaryOperator.minBy(better));
            }
        }
        return frames.values().stream().map(Version::row).toList();
    }

    private FrameResult resultOf(StoredFrames.Row row, boolean isKeyframe) {
        Optional<Integer> keyframe = Optional.of(row.keyframe()).filter(id -> id >= 0);
        return new FrameLog.Row(
                row.index(),
                row.time(),
                row.status(),
                keyframe.map(id -> 1 + maps.indexOf(map.mapOf(id))).orElse(0),
                isKeyframe,
                row.inliers(),
                0,
                keyframe.map(id -> map.worldFromKeyframe(id).times(row.keyframeFromCamera())),
                Optional.empty());
    }

    List<Integer> maps() {
        return maps;
    }

    List<RecordingResult> recordings() {
        return List.copyOf(recordings);
    }

    List<FrameResult> frames() {
        return recordings.stream()
                .flatMap(recording -> recording.frames.stream())
                .toList();
    }

    /** With the joins between recordings. */
    List<Loop> loops() {
        return Result.loopsOf(map).stream()
                .filter(loop -> !isSeam(loop.keyframe(), loop.matchedKeyframe()))
                .map(loop -> loop.keyframe() > loop.matchedKeyframe()
                        ? loop
                        : new Loop(loop.matchedKeyframe(), loop.keyframe()))
                .toList();
    }

    private boolean isSeam(int a, int b) {
        return Math.abs(map.keyframe(a).time() - map.keyframe(b).time()) < SEAM
                && recordings.stream()
                        .anyMatch(recording -> recording.hasKeyframe(a)
                                && recording.hasKeyframe(b)
                                && recording.runs.stream().noneMatch(run -> made(run, a) && made(run, b)));
    }
}
