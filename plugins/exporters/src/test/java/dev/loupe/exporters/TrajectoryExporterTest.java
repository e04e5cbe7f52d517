package dev.loupe.exporters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.FrameStatus;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrajectoryExporterTest {
    @TempDir
    private Path folder;

    /** It stands at x = 2 index; map 0 is lost. */
    private record Outcome(int index, int map, boolean online) implements FrameResult {
        @Override
        public double time() {
            return index / 10.0;
        }

        @Override
        public FrameStatus status() {
            return map == 0 ? FrameStatus.LOST : FrameStatus.TRACKED;
        }

        @Override
        public boolean isKeyframe() {
            return index == 1;
        }

        @Override
        public int inliers() {
            return 30 * map;
        }

        @Override
        public double milliseconds() {
            return 1.125;
        }

        @Override
        public Optional<Pose> worldFromCamera() {
            return map == 0 ? Optional.empty() : Optional.of(new Pose(Rotation.IDENTITY, new Vec3(2 * index, 0, 0)));
        }

        @Override
        public Optional<Pose> onlineWorldFromCamera() {
            return online && map > 0 ? Optional.of(Pose.IDENTITY) : Optional.empty();
        }
    }

    /** A result that knows only its frames, each of which is given by its map. */
    private static RunResult result(boolean online, int... maps) {
        List<Outcome> frames = IntStream.range(0, maps.length)
                .mapToObj(i -> new Outcome(i, maps[i], online))
                .toList();
        List<Integer> oldest =
                IntStream.range(0, Arrays.stream(maps).max().orElse(0)).boxed().toList();
        InvocationHandler answers = (result, method, arguments) -> switch (method.getName()) {
            case "frames" -> frames;
            case "maps" -> oldest;
            default -> InvocationHandler.invokeDefault(result, method, arguments);
        };
        return (RunResult) java.lang.reflect.Proxy.newProxyInstance(
                RunResult.class.getClassLoader(), new Class<?>[] {RunResult.class}, answers);
    }

    private void export(boolean online, int... maps) throws IOException {
        new TrajectoryExporter().export(result(online, maps), OutputFolder.open(folder));
    }

    private List<Double> column(String file, int column) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .map(row -> Double.valueOf(row.split(" ")[column]))
                .toList();
    }

    @Test
    void eachMapHasItsOwnFinalAndOnlinePoses() throws IOException {
        export(true, 0, 1, 1, 2);
        assertThat(Files.readAllLines(folder.resolve("trajectory-2.tum")))
                .containsExactly("0.300000 6.000000000" + " 0.000000000".repeat(5) + " 1.000000000");
        assertThat(column("trajectory.tum", 1)).containsExactly(2.0, 4.0);
        assertThat(column("online.tum", 1)).containsExactly(0.0, 0.0);
    }

    @Test
    void kittiHasEveryFrameWithGapsInterpolatedAndEndsHeld() throws IOException {
        export(true, 0, 1, 0, 2, 0, 1, 0);
        assertThat(column("trajectory.kitti", 3)).containsExactly(2.0, 2.0, 4.0, 6.0, 8.0, 10.0, 10.0);
    }

    @Test
    void anEarlierRunsFurtherMapsAreRemoved() throws IOException {
        export(true, 1, 2, 3);
        export(true, 0, 0, 0);
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("trajectory.tum", "online.tum", "trajectory.kitti");
        assertThat(folder.resolve("trajectory.kitti")).isEmptyFile();
    }

    @Test
    void aResultThatWasNeverTrackedHasAnEmptyOnlineFileAsScriptsExpect() throws IOException {
        export(true, 1, 2, 3);
        export(false, 1, 2);
        assertThat(folder.resolve("online.tum")).isEmptyFile();
    }

    @Test
    void framesCsvHasARowForEveryFrame() throws IOException {
        new FramesExporter().export(result(true, 0, 1), OutputFolder.open(folder));
        assertThat(Files.readAllLines(folder.resolve("frames.csv")))
                .containsExactly(
                        "index,time,status,map,keyframe,inliers,ms,doubtful",
                        "0,0.000000,lost,0,0,0,1.12,0",
                        "1,0.100000,tracked,1,1,30,1.12,0");
    }
}
