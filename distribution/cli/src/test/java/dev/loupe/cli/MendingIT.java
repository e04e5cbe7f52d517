package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.input.Image;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.verdict.Reason;
import dev.loupe.testkit.sim.Route;
import dev.loupe.testkit.sim.Town;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Short simulated clips on which the tracks alone would give a wrong result. */
class MendingIT {
    private static final int FIRST_MIXED = 12;
    private static final int MIXED_FRAMES = 8;

    /** All towns have the same roads, so the second is seen from another angle. */
    private static final Pose ASKEW = new Pose(Rotation.exp(new Vec3(0.1, 0.15, 0)), new Vec3(-1, -1.5, 0));

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDissolveOrAWipeIntoAnotherTownStartsANewMap(boolean wipe) {
        List<Pose> route = Route.straight(12, 0.3);
        List<Image> first = Scenes.render(Town.of(1), route);
        List<Image> second = Scenes.render(
                Town.of(2), route.stream().map(pose -> pose.times(ASKEW)).toList());

        RunResult result = Scenes.run(
                IntStream.range(0, route.size())
                        .mapToObj(n ->
                                mix(first.get(n), second.get(n), (n + 1.0 - FIRST_MIXED) / (MIXED_FRAMES + 1), wipe))
                        .toList(),
                "general");

        List<FrameResult> frames = result.frames();
        int before = frames.get(0).map();
        assertThat(frames.subList(0, FIRST_MIXED)).allMatch(frame -> frame.map() == before);
        assertThat(frames.subList(FIRST_MIXED + MIXED_FRAMES, frames.size()))
                .allMatch(frame -> frame.map() != before || frame.isDoubtful());
        assertThat(frames.get(frames.size() - 1).map()).isPositive().isNotEqualTo(before);
        assertThat(result.verdict().orElseThrow().reasons()).map(Reason::code).containsOnlyOnce("scene-change");
    }

    private static Image mix(Image from, Image to, double progress, boolean wipe) {
        byte[] grey = new byte[Scenes.WIDTH * Scenes.HEIGHT];
        for (int i = 0; i < grey.length; i++) {
            int x = i % Scenes.WIDTH;
            int y = i / Scenes.WIDTH;
            double share = Math.max(0, Math.min(1, wipe ? progress * Scenes.WIDTH - x : progress));
            grey[i] = (byte) Math.round((1 - share) * from.at(x, y) + share * to.at(x, y));
        }
        return Image.of(grey, Scenes.WIDTH, Scenes.HEIGHT);
    }

    /** The camera creeps while it turns away and back, so its tracks end before they have any parallax. */
    @Test
    void framesFromBeforeTheFirstParallaxAreTrackedOnlyWithPositionsOfTheirOwn() {
        int creeping = 16;
        Pose start = Route.straight(1, 1).get(0);
        List<Pose> route = IntStream.range(0, creeping + 12)
                .mapToObj(n -> start.times(new Pose(
                        Rotation.exp(new Vec3(0, 0.12 * Math.max(0, creeping / 2 - Math.abs(n - creeping / 2)), 0)),
                        new Vec3(0, 0, 0.01 * n + 0.25 * Math.max(0, n - creeping)))))
                .toList();

        List<FrameResult> frames =
                Scenes.run(Scenes.render(Town.of(1), route), "general").frames();

        int last = route.size() - 1;
        List<Vec3> places = frames.stream()
                .map(frame -> frame.worldFromCamera().orElseThrow().translation())
                .toList();
        Vec3 end = route.get(last).translation();
        double metres = end.distanceTo(route.get(creeping).translation())
                / places.get(last).distanceTo(places.get(creeping));
        assertThat(frames.get(0).status()).isEqualTo(FrameStatus.TRACKED);
        // The others are held at most a few steps from where they were.
        assertThat(frames)
                .allMatch(frame -> Math.abs(metres * places.get(last).distanceTo(places.get(frame.index()))
                                - end.distanceTo(route.get(frame.index()).translation()))
                        < (frame.status() == FrameStatus.TRACKED ? 0.04 : 0.1));
    }
}
