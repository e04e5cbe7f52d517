package dev.loupe.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.testkit.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code loupe telemetry} prints. The readers are tested in their plugins. */
class TelemetryIT {
    @TempDir
    private Path folder;

    @Test
    void namedFilesAreShiftedAndPrintedAsCsv() throws IOException {
        Path log =
                Files.writeString(folder.resolve("a.csv"), "time,lat,lon,speed,gx,gy,gz\n1,48.5,11.25,3,0.1,0.2,0.3\n");
        Path video = Recordings.path("kitti04/video.mp4");
        assertThat(Invocation.here(
                                "telemetry", video, "--gps", log, "--imu", log, "--speed", log, "--time-offset", 0.25)
                        .exits(0)
                        .out()
                        .lines())
                .startsWith("sensor,time,x,y,z")
                .containsExactlyInAnyOrder(
                        "sensor,time,x,y,z", "gps,1.25,48.5,11.25,", "gyroscope,1.25,0.1,0.2,0.3", "speed,1.25,3,,");
    }

    @Test
    void theFrameRateTimesThePhotosFixes() {
        assertThat(Invocation.here("telemetry", Recordings.path("phone-lund/images"), "--fps", 0.5)
                        .exits(0)
                        .out()
                        .lines())
                .last()
                .asString()
                .startsWith("gps,56,55.699708");
    }

    @Test
    void aFaultyFileIsRefusedByName() throws IOException {
        Path log = Files.writeString(folder.resolve("a.csv"), "time,speed\n0,1,5");
        assertThat(Invocation.here("telemetry", log).exits(2).err()).contains("a.csv", "decimal comma");
    }
}
