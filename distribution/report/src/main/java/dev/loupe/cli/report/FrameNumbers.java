package dev.loupe.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The page needs frame numbers that rise, so each recording of a merged result counts on from the one before it. */
final class FrameNumbers {
    private record Shifted(RecordingResult recording, int index, int shift) {}

    /** By the place of their first frames. */
    private final NavigableMap<Integer, Shifted> recordings = new TreeMap<>();

    FrameNumbers(RunResult result) {
        int place = 0;
        int next = 0;
        for (int index = 0; index < result.recordings().size(); index++) {
            RecordingResult recording = result.recordings().get(index);
            List<FrameResult> frames = recording.frames();
            if (!frames.isEmpty()) {
                int shift = place == 0 ? 0 : next - frames.get(0).index();
                recordings.put(place, new Shifted(recording, index, shift));
                place += frames.size();
                next = shift + frames.get(frames.size() - 1).index() + 1;
            }
        }
    }

    int of(FrameResult frame, int place) {
        Map.Entry<Integer, Shifted> recording = recordings.floorEntry(place);
        return frame.index() + (recording == null ? 0 : recording.getValue().shift());
    }

    int of(int frame, int recording) {
        return frame
                + recordings.values().stream()
                        .filter(each -> each.index() == recording)
                        .mapToInt(Shifted::shift)
                        .sum();
    }

    int of(Keyframe keyframe) {
        for (Shifted each : recordings.values()) {
            if (each.recording().hasKeyframe(keyframe.id())) {
                return keyframe.frame() + each.shift();
            }
        }
        return keyframe.frame();
    }

    void writeTo(ArrayNode json) {
        recordings.forEach((place, each) -> json.addObject()
                .put("name", each.recording().name())
                .put("place", place)
                .put("count", each.recording().frames().size())
                .put("shift", each.shift()));
    }
}
