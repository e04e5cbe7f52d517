package dev.loupe.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.testkit.sim.Renderer;
import dev.loupe.testkit.sim.Town;
import dev.loupe.testkit.sim.Van;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A ring of five upright cameras like a Ladybug's, each 4 cm from the centre, filmed into a rig's folder. */
public record SimulatedRig(int width, int height) {
    private static final int CAMERAS = 5;
    private static final double OFFSET = 0.04;

    private Calibration lens() {
        return Calibration.ofFieldOfView(width, height, 78);
    }

    private static Pose rigFromCamera(int camera) {
        Rotation turn = Rotation.exp(new Vec3(0, 2 * Math.PI * camera / CAMERAS, 0));
        return new Pose(turn, turn.apply(new Vec3(0, 0, OFFSET)));
    }

    public Path film(Town town, List<Pose> route, Path folder) throws IOException {
        Renderer renderer = new Renderer(town, Scenes.LOUPE.camera(lens(), width, height, notice -> {}));
        List<Map<String, Object>> cameras = new ArrayList<>();
        for (int i = 0; i < CAMERAS; i++) {
            Pose mount = rigFromCamera(i);
            Map<String, Object> camera = new TreeMap<>(lens().values());
            Vec3 place = mount.translation();
            camera.put("name", "cam" + i);
            camera.put(
                    "rigFromCamera",
                    Map.of(
                            "rotation",
                            mount.rotation().quaternion(),
                            "translation",
                            List.of(place.x(), place.y(), place.z())));
            cameras.add(camera);
            long seed = (long) i * route.size();
            Scenes.save(
                    IntStream.range(0, route.size())
                            .parallel()
                            .mapToObj(frame -> renderer.render(
                                    route.get(frame).times(mount), seed + frame, Van.along(route, frame)))
                            .toList(),
                    folder.resolve("cam" + i));
        }
        new ObjectMapper().writeValue(folder.resolve("rig.json").toFile(), Map.of("cameras", cameras));
        return folder;
    }
}
