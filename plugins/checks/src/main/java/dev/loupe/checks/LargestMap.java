package dev.loupe.checks;

import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.verdict.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The keyframes of a result's largest map, and the frames that they stand for. Other maps are doubtful anyway. */
final class LargestMap {
    private final RunResult result;
    private final MapView map;
    private final int[] keyframes;
    private final List<NavigableMap<Integer, FrameResult>> recordings = new ArrayList<>();

    LargestMap(RunResult result) {
        this.result = result;
        map = result.map();
        keyframes =
                result.maps().isEmpty() ? new int[0] : map.members(result.maps().get(0));
        List<List<FrameResult>> lists = result.recordings().isEmpty()
                ? List.of(result.frames())
                : result.recordings().stream().map(RecordingResult::frames).toList();
        for (List<FrameResult> frames : lists) {
            NavigableMap<Integer, FrameResult> byIndex = new TreeMap<>();
            frames.forEach(frame -> byIndex.put(frame.index(), frame));
            recordings.add(byIndex);
        }
    }

    MapView map() {
        return map;
    }

    /** All of them, ascending. */
    int[] keyframes() {
        return keyframes;
    }

    /** Those whose frames are in the result. The others come from a saved map, which has had its own verdict. */
    int[] ownKeyframes() {
        return IntStream.of(keyframes).filter(this::isOwn).toArray();
    }

    boolean isOwn(int keyframe) {
        return keyframe >= result.firstKeyframe();
    }

    Vec3 centre(int keyframe) {
        return map.worldFromKeyframe(keyframe).translation();
    }

    /** The longest distance between two keyframes, nearly: from the one that is farthest from the first. */
    double extent() {
        Vec3 end = farthestFrom(centre(keyframes[0]));
        return end.distanceTo(farthestFrom(end));
    }

    private Vec3 farthestFrom(Vec3 place) {
        Vec3 farthest = place;
        for (int id : keyframes) {
            farthest = centre(id).distanceTo(place) > farthest.distanceTo(place) ? centre(id) : farthest;
        }
        return farthest;
    }

    /** The median distance of a keyframe's landmarks in the world's unit; NaN if it has none. */
    double sceneRange(int keyframe) {
        Vec3 centre = centre(keyframe);
        return Quantiles.median(IntStream.of(landmarksOf(keyframe))
                .mapToDouble(landmark -> map.pointInWorld(landmark).distanceTo(centre))
                .toArray());
    }

    int[] landmarksOf(int keyframe) {
        return IntStream.range(0, map.keyframe(keyframe).features().size())
                .map(feature -> map.landmarkAt(keyframe, feature))
                .filter(landmark -> landmark != MapView.NONE)
                .toArray();
    }

    int frameOf(int keyframe) {
        return map.keyframe(keyframe).frame();
    }

    /** Whether its frame is reported with an orientation alone. */
    boolean isRotationOnly(int keyframe) {
        FrameResult frame = recordings.get(recordingOf(keyframe)).get(frameOf(keyframe));
        return frame != null && frame.status() == FrameStatus.ROTATION;
    }

    /** Whether the next keyframe goes on in the same footage. */
    private boolean hasNext(int keyframe) {
        int next = keyframe + 1;
        return next < map.keyframeCount()
                && isOwn(keyframe)
                && recordingOf(next) == recordingOf(keyframe)
                && frameOf(next) > frameOf(keyframe);
    }

    /** Whether tracking went on from this keyframe to the next, with no frame lost. */
    boolean isTrackedOn(int keyframe) {
        return hasNext(keyframe)
                && map.mapOf(keyframe + 1) == map.mapOf(keyframe)
                && recordings
                        .get(recordingOf(keyframe))
                        .subMap(frameOf(keyframe), frameOf(keyframe + 1))
                        .values()
                        .stream()
                        .noneMatch(frame -> frame.status() == FrameStatus.LOST);
    }

    int recordingOf(int keyframe) {
        List<RecordingResult> named = result.recordings();
        return IntStream.range(0, named.size())
                .filter(n -> named.get(n).hasKeyframe(keyframe))
                .findFirst()
                .orElse(0);
    }

    /** One reason for each run of doubtful keyframes, with the frames that were tracked from them. */
    List<Reason> reasons(IntPredicate doubtful, Function<Reason.Frames, Reason> why) {
        List<Reason> reasons = new ArrayList<>();
        int[] own = ownKeyframes();
        for (int n = 0; n < own.length; n++) {
            int first = own[n];
            if (doubtful.test(first)) {
                while (n + 1 < own.length && doubtful.test(own[n + 1]) && follows(own[n], own[n + 1])) {
                    n++;
                }
                Reason.Frames frames = framesFrom(first, own[n]);
                reasons.add(inRecording(why.apply(frames).withFrames(frames), recordingOf(first)));
            }
        }
        return reasons;
    }

    /** What some test finds in each recording's frames that have a pose in this map. */
    List<Reason> reasonsInFrames(Function<List<FrameResult>, List<Reason>> test) {
        List<Reason> reasons = new ArrayList<>();
        for (int n = 0; keyframes.length > 0 && n < recordings.size(); n++) {
            List<FrameResult> posed = recordings.get(n).values().stream()
                    .filter(frame -> frame.map() == 1)
                    .toList();
            for (Reason reason : test.apply(posed)) {
                reasons.add(inRecording(reason, n));
            }
        }
        return reasons;
    }

    private Reason inRecording(Reason reason, int recording) {
        return result.recordings().isEmpty() ? reason : reason.withRecording(recording);
    }

    private boolean follows(int earlier, int later) {
        return recordingOf(earlier) == recordingOf(later) && frameOf(earlier) < frameOf(later);
    }

    private Reason.Frames framesFrom(int first, int last) {
        NavigableMap<Integer, FrameResult> frames = recordings.get(recordingOf(first));
        int start = frameOf(first);
        if (!frames.isEmpty() && (first == 0 || !hasNext(first - 1))) {
            start = Math.min(start, frames.firstKey());
        }
        int end = hasNext(last) ? frameOf(last + 1) - 1 : frames.isEmpty() ? 0 : frames.lastKey();
        return new Reason.Frames(start, Math.max(end, frameOf(last)));
    }
}
