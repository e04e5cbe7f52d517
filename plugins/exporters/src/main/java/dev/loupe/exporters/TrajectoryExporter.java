package dev.loupe.exporters;

import dev.loupe.api.math.Pose;
import dev.loupe.api.output.Decimals;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

@Part(
        name = "trajectories",
        doc = "trajectory.tum, trajectory.kitti and online.tum; further maps as trajectory-2.tum and so on.",
        offers = Capability.EVERY_RUN)
final class TrajectoryExporter implements Exporter {
    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        int map = 1;
        for (; map <= Math.max(1, result.maps().size()); map++) {
            writeTum(folder, fileName("trajectory", map), framesOf(result, map), FrameResult::worldFromCamera);
            writeTum(folder, fileName("online", map), framesOf(result, map), FrameResult::onlineWorldFromCamera);
        }
        // An earlier run's further maps would pass for this run's.
        for (; folder.remove(fileName("trajectory", map)); map++) {
            folder.remove(fileName("online", map));
        }
        for (String earlier : RecordingFile.earlierIn(folder.path())) {
            folder.remove(earlier);
        }
        for (RecordingFile own : RecordingFile.allOf(result)) {
            writeTum(folder, own.file(), own.frames(), FrameResult::worldFromCamera);
        }
        folder.writeText("trajectory.kitti", out -> {
            for (Pose pose : withGapsFilled(result.frames())) {
                out.write(Rows.of(Rows.matrix(pose)) + "\n");
            }
        });
    }

    private static String fileName(String stem, int map) {
        return stem + (map == 1 ? "" : "-" + map) + ".tum";
    }

    private static List<FrameResult> framesOf(RunResult result, int map) {
        return result.frames().stream().filter(frame -> frame.map() == map).toList();
    }

    private static void writeTum(
            OutputFolder folder, String name, List<FrameResult> frames, Function<FrameResult, Optional<Pose>> poseOf)
            throws IOException {
        folder.writeText(name, out -> {
            for (FrameResult frame : frames) {
                Optional<Pose> pose = poseOf.apply(frame);
                if (pose.isPresent()) {
                    out.write(Decimals.fixed(frame.time(), 6) + " " + Rows.ofPose(pose.get()) + "\n");
                }
            }
        });
    }

    /** A pose for every frame: between the largest map's poses interpolated, beyond them held. None if it has none. */
    private static List<Pose> withGapsFilled(List<FrameResult> frames) {
        int[] posed = IntStream.range(0, frames.size())
                .filter(i -> frames.get(i).map() == 1)
                .toArray();
        List<Pose> poses = new ArrayList<>();
        for (int i = 0; i < frames.size() && posed.length > 0; i++) {
            int found = Arrays.binarySearch(posed, i);
            int before = posed[found >= 0 ? found : Math.max(0, -found - 2)];
            int after = posed[found >= 0 ? found : Math.min(posed.length - 1, -found - 1)];
            Pose start = frames.get(before).worldFromCamera().orElseThrow();
            Pose end = frames.get(after).worldFromCamera().orElseThrow();
            poses.add(before == after ? start : start.towards(end, (double) (i - before) / (after - before)));
        }
        return poses;
    }
}
