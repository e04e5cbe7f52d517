package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bag on the command line. The containers and the messages are tested in the plugin. */
class BagsIT {
    @TempDir
    private Path folder;

    @LongTest
    @Test
    void aBagGivesTheTrajectoryOfAFolderAndItsMapRemembersTheTopic() throws IOException {
        Path bag = Recordings.path("bags/tiny_svo.bag");
        List<Frame> frames;
        try (FrameSource source = Scenes.LOUPE.openInput(bag.toString(), 1)) {
            frames = Stream.generate(source::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList();
            new ObjectMapper()
                    .writeValue(
                            folder.resolve("camera.json").toFile(),
                            source.calibration().orElseThrow().values());
        }
        Path images = Scenes.save(frames.stream().map(Frame::image).toList(), folder.resolve("images"));
        Files.write(
                images.resolve("times.txt"),
                frames.stream().map(frame -> Double.toString(frame.time())).toList());
        Path expected = folder.resolve("expected");
        Invocation.here("run", images, "--camera", folder.resolve("camera.json"), "--out", expected)
                .exits(0);
        Path out = folder.resolve("out");
        assertThat(Invocation.here("run", bag, "--topic", "/camera/image_raw", "--out", out)
                        .exits(0)
                        .err())
                .contains("using the calibration", "camera_info");
        assertThat(new Results(out).lines("trajectory.tum"))
                .hasSize(frames.size())
                .isEqualTo(new Results(expected).lines("trajectory.tum"));
        Invocation export = Invocation.here(
                        "export", out.resolve("map.loupe"), "--format", "nerfstudio", "--out", folder.resolve("model"))
                .exits(0);
        assertThat(export.err()).doesNotContain("warning", "--topic");
    }

    @Test
    void aTopicIsAskedForAmongSeveralCamerasAndRefusedForAVideo() {
        assertThat(Invocation.here("run", Recordings.path("bags/tiny.mcap"), "--out", folder)
                        .exits(2)
                        .err())
                .contains("several cameras");
        assertThat(Invocation.here("run", Recordings.path("kitti04/video.mp4"), "--topic", "/image", "--out", folder)
                        .exits(2)
                        .err())
                .contains("is no bag");
    }
}
