package dev.loupe.refinement;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.slam.Loop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds where the camera has come full circle, and the map is tied to its start. That is a loop, even if its gap was so
 * small that tracking or the refinement made the tie in passing.
 */
final class Orbits {

    /** An orbit is tied to its start as soon as that is in view, some way before its end. */
    private static final double MIN_ORBIT_RADIANS = Math.toRadians(270);

    private final MapView map;

    /** For each keyframe, the sum of its map's turns so far, in the world frame. */
    private final Vec3[] turned;

    Orbits(MapView map) {
        this.map = map;
        turned = new Vec3[map.keyframeCount()];
        for (int id = 0; id < turned.length; id++) {
            turned[id] = id == 0 ? Vec3.ZERO : turned[id - 1].plus(turnTo(id));
        }
    }

    private Vec3 turnTo(int id) {
        Rotation before = map.worldFromKeyframe(id - 1).rotation();
        return map.mapOf(id) == map.mapOf(id - 1)
                ? map.worldFromKeyframe(id).rotation().times(before.inverse()).log()
                : Vec3.ZERO;
    }

    /** One for each round that ends at or after a keyframe and has no loop yet, between its most alike views. */
    List<Loop> closedSilently(int firstKeyframe) {
        List<Link> links = IntStream.range(firstKeyframe, turned.length)
                .boxed()
                .flatMap(id -> map.links(id).stream().filter(link -> link.other(id) < id))
                .filter(link -> link.kind() == Link.Kind.LOOP || isFullCircle(link.a(), link.b()))
                .sorted(Comparator.comparing((Link link) -> link.kind() != Link.Kind.LOOP)
                        .thenComparingDouble(link -> link.aFromB().rotation().angle()))
                .toList();
        List<Integer> ends = new ArrayList<>();
        List<Loop> loops = new ArrayList<>();
        for (Link link : links) {
            int end = Math.max(link.a(), link.b());
            if (link.kind() == Link.Kind.LOOP) {
                ends.add(end);
            } else if (link.kind() == Link.Kind.COVISIBLE
                    && ends.stream().allMatch(other -> isFullCircle(other, end))) {
                ends.add(end);
                loops.add(new Loop(end, link.other(end)));
            }
        }
        return loops;
    }

    private boolean isFullCircle(int a, int b) {
        return turned[a].distanceTo(turned[b]) > MIN_ORBIT_RADIANS;
    }
}
