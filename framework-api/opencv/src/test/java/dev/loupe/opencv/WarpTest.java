package dev.loupe.opencv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

class WarpTest {
    @Test
    void anAffineWarpIsExactUpToEveryBorderOfAnImageThatIsNoWholeNumberOfCells() {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            Mat ramp = mats.own(new Mat(60, 80, CvType.CV_32F));
            for (int i = 0; i < 60 * 80; i++) {
                ramp.put(i / 80, i % 80, i % 80 + 3 * (i / 80));
            }
            Warp warp = new Warp(37, 21, 8, (x, y, pixel) -> {
                pixel[0] = 2 * x + 1;
                pixel[1] = y + 0.5 * x;
            });
            Mat warped = warp.apply(ramp, Imgproc.INTER_LINEAR, Core.BORDER_CONSTANT, mats);
            assertThat(warped.size().toString()).isEqualTo("37x21");
            for (int y = 0; y < 21; y++) {
                for (int x = 0; x < 37; x++) {
                    assertThat(warped.get(y, x)[0]).isCloseTo(2 * x + 1 + 3 * (y + 0.5 * x), within(0.01));
                }
            }
        }
    }
}
