package dev.loupe.runtime.internal.run;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.output.TrackingBreak;
import dev.loupe.api.slam.Loop;
import dev.loupe.api.verdict.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What became of a result's frames. {@link RunResult} describes each component. */
record FrameTable(
        List<FrameResult> frames,
        List<Integer> maps,
        List<Loop> loops,
        List<TrackingBreak> breaks,
        List<RecordingResult> recordings,
        int firstKeyframe) {

    private record Marked(RecordingResult plain, List<FrameResult> frames) implements RecordingResult {
        @Override
        public String name() {
            return plain.name();
        }

        @Override
        public boolean hasKeyframe(int keyframe) {
            return plain.hasKeyframe(keyframe);
        }
    }

    boolean isMetric(MapView map) {
        return !maps.isEmpty() && map.isMetric(maps.get(0));
    }

    /** With the frames that some reasons name as doubtful. A reason that names no recording holds for each. */
    FrameTable doubting(List<Reason> reasons) {
        if (recordings.isEmpty()) {
            return new FrameTable(marked(frames, reasons), maps, loops, breaks, recordings, firstKeyframe);
        }
        List<RecordingResult> each = new ArrayList<>();
        for (RecordingResult recording : recordings) {
            int index = each.size();
            List<Reason> own = reasons.stream()
                    .filter(reason -> reason.recording().orElse(index) == index)
                    .toList();
            each.add(new Marked(recording, marked(recording.frames(), own)));
        }
        List<FrameResult> all =
                each.stream().flatMap(recording -> recording.frames().stream()).toList();
        return new FrameTable(all, maps, loops, breaks, List.copyOf(each), firstKeyframe);
    }

    private static List<FrameResult> marked(List<FrameResult> frames, List<Reason> reasons) {
        List<Reason.Frames> named =
                reasons.stream().flatMap(reason -> reason.frames().stream()).toList();
        List<FrameResult> marked = new ArrayList<>();
        for (FrameResult frame : frames) {
            boolean doubtful = frame.map() > 0 && named.stream().anyMatch(range -> range.contains(frame.index()));
            marked.add(doubtful ? FrameLog.Row.doubted(frame) : frame);
        }
        return List.copyOf(marked);
    }

    /** The distinct maps, the one that is named most often first. */
    static List<Integer> bySize(IntStream maps) {
        Map<Integer, Integer> sizes = new TreeMap<>();
        maps.forEach(map -> sizes.merge(map, 1, Integer::sum));
        return sizes.entrySet().stream()
                .sorted(Map.Entry.<Integer, Integer>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * The loops and joins that a map's links show. A causal closer leaves its own as a firewall, which leads to a
     * keyframe that another firewall parts from its parent, or that was tracked from another beginning.
     */
    static List<Loop> loopsOf(MapView map) {
        List<Loop> loops = new ArrayList<>();
        int[] beginning = new int[map.keyframeCount()];
        for (int id = 0; id < beginning.length; id++) {
            List<Link> links = map.links(id);
            beginning[id] = !links.isEmpty() && links.get(0).a() < id
                    ? beginning[links.get(0).a()]
                    : id;
            for (Link link : links) {
                boolean jump = link.kind() == Link.Kind.FIREWALL
                        && link.a() < id
                        && !link.equals(links.get(0))
                        && (links.get(0).kind() == Link.Kind.FIREWALL || beginning[link.a()] != beginning[id]);
                if (jump || (link.kind() == Link.Kind.LOOP && link.other(id) < id)) {
                    loops.add(new Loop(id, link.other(id)));
                }
            }
        }
        return List.copyOf(loops);
    }
}
