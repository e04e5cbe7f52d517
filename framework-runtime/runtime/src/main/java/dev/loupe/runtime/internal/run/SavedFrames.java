package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.MapView;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.slam.Loop;
import dev.loupe.runtime.internal.map.MapData;
import dev.loupe.runtime.internal.map.StoredFrames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** The frames of a saved map's runs, where they are now. Runs on the same footage count as one recording. */
final class SavedFrames {
    /** Two pieces of a recording that are joined at nearly the same time have a seam, and no loop. */
    private static final double MAX_SEAM_SECONDS = 3;

    private record Recorded(String name, List<FrameResult> frames, List<StoredFrames> runs) implements RecordingResult {
        @Override
        public boolean hasKeyframe(int keyframe) {
            return runs.stream().anyMatch(run -> run.made(keyframe));
        }
    }

    /** A frame as one run has it, with its distance from that run's nearer end. */
    private record Version(StoredFrames.Row row, int margin) {}

    private final MapView map;
    private final List<StoredFrames> runs;
    private final List<Integer> maps;
    private final List<Recorded> recordings = new ArrayList<>();

    SavedFrames(MapView map, List<StoredFrames> runs) {
        this.map = map;
        this.runs = runs;
        Map<String, List<StoredFrames>> byFootage = new LinkedHashMap<>();
        for (StoredFrames run : runs) {
            String footage = run.fingerprint().isEmpty() ? "run " + byFootage.size() : run.fingerprint();
            byFootage.computeIfAbsent(footage, key -> new ArrayList<>()).add(run);
        }
        List<List<StoredFrames>> groups = List.copyOf(byFootage.values());
        List<Integer> bySize = mapsOf(runs.stream().flatMap(run -> run.frames().stream()));
        List<List<StoredFrames.Row>> chosen =
                groups.stream().map(group -> choose(group, bySize)).toList();
        maps = mapsOf(chosen.stream().flatMap(List::stream));
        for (int n = 0; n < groups.size(); n++) {
            recordings.add(recordingOf(groups.get(n), chosen.get(n)));
        }
    }

    /** The frames of each run that have a pose. */
    static List<List<FramePose>> posesOf(MapData data) {
        List<List<FramePose>> runs = new ArrayList<>();
        for (StoredFrames run : data.making().runs()) {
            runs.add(run.frames().stream()
                    .filter(row -> row.keyframe() != MapView.NONE)
                    .map(row -> new FramePose(
                            row.index(),
                            row.keyframe(),
                            row.keyframeFromCamera(),
                            row.inliers(),
                            row.status() == FrameStatus.ROTATION))
                    .toList());
        }
        return runs;
    }

    /** A map that was only refined names its recordings if it has several. */
    FrameTable table(boolean merged) {
        List<FrameResult> frames = new ArrayList<>();
        recordings.forEach(recording -> frames.addAll(recording.frames));
        List<Loop> loops = FrameTable.loopsOf(map).stream()
                .filter(loop -> !isSeam(loop, map, runs))
                .toList();
        List<RecordingResult> named = merged || recordings.size() > 1 ? List.copyOf(recordings) : List.of();
        return new FrameTable(List.copyOf(frames), maps, loops, List.of(), named, 0);
    }

    private List<Integer> mapsOf(Stream<StoredFrames.Row> rows) {
        return FrameTable.bySize(rows.mapToInt(StoredFrames.Row::keyframe)
                .filter(id -> id != MapView.NONE)
                .map(map::mapOf));
    }

    /** Of a frame in several pieces: the pose in the larger map, then a full one, then the one farther from an end. */
    private List<StoredFrames.Row> choose(List<StoredFrames> pieces, List<Integer> bySize) {
        Comparator<Version> better = Comparator.<Version>comparingInt(each ->
                        each.row.keyframe() < 0 ? bySize.size() : bySize.indexOf(map.mapOf(each.row.keyframe())))
                .thenComparing(each -> each.row.status() != FrameStatus.TRACKED)
                .thenComparingInt(each -> -each.margin);
        Map<Integer, Version> frames = new TreeMap<>();
        for (StoredFrames piece : pieces) {
            List<StoredFrames.Row> rows = piece.frames();
            for (int n = 0; n < rows.size(); n++) {
                Version version = new Version(rows.get(n), Math.min(n, rows.size() - 1 - n));
                frames.merge(version.row.index(), version, BinaryOperator.minBy(better));
            }
        }
        return frames.values().stream().map(Version::row).toList();
    }

    private Recorded recordingOf(List<StoredFrames> runs, List<StoredFrames.Row> rows) {
        Set<Integer> keyframes = new HashSet<>();
        for (StoredFrames run : runs) {
            for (int id = run.firstKeyframe(); id < run.endKeyframe(); id++) {
                keyframes.add(map.keyframe(id).frame());
            }
        }
        List<FrameResult> frames = new ArrayList<>();
        for (StoredFrames.Row row : rows) {
            frames.add(FrameLog.Row.of(row, map, maps, keyframes.contains(row.index())));
        }
        return new Recorded(runs.get(0).name(), List.copyOf(frames), runs);
    }

    /** Whether a join is between two runs on the same footage, at nearly the same time. */
    static boolean isSeam(Loop loop, MapView map, List<StoredFrames> runs) {
        int a = loop.keyframe();
        int b = loop.matchedKeyframe();
        for (StoredFrames first : runs) {
            if (first.made(a) && !first.made(b) && !first.fingerprint().isEmpty()) {
                return Math.abs(map.keyframe(a).time() - map.keyframe(b).time()) < MAX_SEAM_SECONDS
                        && runs.stream()
                                .anyMatch(
                                        run -> run.made(b) && run.fingerprint().equals(first.fingerprint()));
            }
        }
        return false;
    }
}
