package dev.loupe.runtime.internal.map;

import com.google.common.primitives.Doubles;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.feature.Features;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.telemetry.GpsFix;
import dev.loupe.api.telemetry.MetricScale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Lays saved maps side by side as one, with no link between them. */
public final class MapUnion {
    /**
     * A saved map on its way into a union.
     *
     * @param lensBend what the keyframes of its last camera are to have
     */
    public record Member(String name, MapData data, double lensBend) {
        private StoredCamera lastCalibration() {
            return data.lastCamera().uncorrected();
        }

        /** Keyframes of which an older Loupe has kept no other frames stand for themselves. */
        public List<StoredFrames> runs() {
            List<StoredFrames> runs = new ArrayList<>();
            int first = 0;
            int known = data.keyframes().size();
            for (StoredFrames run : data.making().runs()) {
                known = Math.min(known, run.firstKeyframe());
            }
            for (int end = 1; end <= known; end++) {
                if (end == known || keyframe(end).frame() <= keyframe(end - 1).frame()) {
                    runs.add(ofKeyframes(first, end));
                    first = end;
                }
            }
            for (StoredFrames run : data.making().runs()) {
                runs.add(run.name().isEmpty() ? run.withName(name) : run);
            }
            return runs;
        }

        /** What it hands on to a result that is made from it. */
        public StoredVerdict verdict() {
            return data.making().verdict().orElse(StoredVerdict.NOTHING).named(name);
        }

        private Keyframe keyframe(int id) {
            return data.keyframes().get(id).keyframe();
        }

        private StoredFrames ofKeyframes(int first, int end) {
            List<StoredFrames.Row> rows = new ArrayList<>();
            for (MapData.Entry entry : data.keyframes().subList(first, end)) {
                Keyframe keyframe = entry.keyframe();
                int inliers = (int) Arrays.stream(entry.landmarks())
                        .filter(id -> id != MapView.NONE)
                        .count();
                rows.add(new StoredFrames.Row(
                        keyframe.frame(), keyframe.time(), FrameStatus.TRACKED, inliers, keyframe.id(), Pose.IDENTITY));
            }
            return new StoredFrames(name, "", Optional.empty(), first, end, rows);
        }
    }

    private final List<StoredCamera> cameras = new ArrayList<>();
    private final List<MapData.Entry> keyframes = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final List<StoredFrames> runs = new ArrayList<>();
    private final Map<Integer, MetricScale> scales = new TreeMap<>();
    private StoredVerdict verdict = StoredVerdict.NOTHING;
    private int landmarks;

    private MapUnion() {}

    /** Gives the maps of one camera the mean of the lens corrections that they have found. */
    public static List<Member> sharingLenses(List<Member> members) {
        List<Member> shared = new ArrayList<>();
        for (Member member : members) {
            List<Member> same = members.stream()
                    .filter(other -> other.lastCalibration().equals(member.lastCalibration()))
                    .toList();
            double sum = same.stream()
                    .mapToDouble(
                            other -> other.lensBend * other.data.keyframes().size())
                    .sum();
            int keyframes = same.stream()
                    .mapToInt(other -> other.data.keyframes().size())
                    .sum();
            shared.add(same.size() == 1 ? member : new Member(member.name, member.data, sum / keyframes));
        }
        return shared;
    }

    /** It has the first one's pipeline, and no loop detector's model. */
    public static MapData of(List<Member> members) {
        MapUnion union = new MapUnion();
        members.forEach(union::add);
        MapData.Making first = members.get(0).data.making();
        boolean oneHeight = members.stream()
                .allMatch(member -> member.data.making().cameraHeight().equals(first.cameraHeight()));
        OptionalDouble height = oneHeight ? first.cameraHeight() : OptionalDouble.empty();
        MapData.Making making = new MapData.Making(
                first.pipeline(), first.descriptor(), height, Optional.empty(), union.runs, Optional.of(union.verdict));
        double[][] points = members.stream().map(member -> member.data.points()).toArray(double[][]::new);
        return new MapData(making, union.cameras, union.keyframes, Doubles.concat(points), union.links, union.scales);
    }

    private void add(Member member) {
        MapData data = member.data;
        int offset = keyframes.size();
        for (MapData.Entry entry : data.keyframes()) {
            StoredCamera saved = data.cameras().get(entry.camera());
            StoredCamera camera = saved.uncorrected().equals(member.lastCalibration())
                    ? saved.rebent(new LensBend(member.lensBend))
                    : saved;
            if (!cameras.contains(camera)) {
                cameras.add(camera);
            }
            LensBend change =
                    new LensBend(camera.bend().coefficient() - saved.bend().coefficient());
            Keyframe own = entry.keyframe();
            Features features = own.features().bent(change);
            Keyframe moved = new Keyframe(offset + own.id(), own.frame(), own.time(), features);
            int[] seen = entry.landmarks().clone();
            Arrays.setAll(seen, i -> seen[i] == MapView.NONE ? MapView.NONE : landmarks + seen[i]);
            keyframes.add(new MapData.Entry(
                    moved, cameras.indexOf(camera), entry.worldFromKeyframe(), entry.metric(), seen, entry.picture()));
        }
        landmarks += data.points().length / 3;
        data.links()
                .forEach(link -> links.add(new Link(offset + link.a(), offset + link.b(), link.aFromB(), link.kind())));
        verdict = verdict.plus(member.verdict(), offset);
        member.runs().forEach(run -> runs.add(run.shifted(offset)));
        data.scales().forEach((map, scale) -> scales.put(offset + map, shifted(scale, offset)));
    }

    private static MetricScale shifted(MetricScale scale, int keyframes) {
        List<GpsFix> fixes = scale.fixes().stream()
                .map(fix -> new GpsFix(fix.time(), keyframes + fix.keyframe(), fix.cameraInKeyframe(), fix.position()))
                .toList();
        return scale.origin().map(origin -> scale.withOrigin(origin, fixes)).orElse(scale);
    }
}
