package dev.loupe.opencv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;

class DecodingTest {
    private final Mats mats = new Mats();

    @BeforeAll
    static void load() {
        OpenCv.load();
    }

    @AfterEach
    void release() {
        mats.close();
    }

    private Mat flat(int type, int value) {
        return mats.own(new Mat(8, 16, type, Scalar.all(value)));
    }

    @Test
    void aWholeJpegIsDecodedAndOneThatIsCutShortRefused() {
        byte[] jpeg = OpenCv.toJpeg(flat(CvType.CV_8UC3, 90), 95);
        assertThat(EncodedImage.sizeOf(jpeg)).contains(new Size(16, 8));
        assertThat(new EncodedImage("a.jpg", jpeg).grey(mats).get(3, 3)).containsExactly(90);
        assertThatThrownBy(() -> new EncodedImage("a.jpg", Arrays.copyOf(jpeg, jpeg.length - 3)))
                .hasMessage("a.jpg: the JPEG is cut short");
    }

    @Test
    void aHugePictureIsRefusedByItsHeader() {
        byte[] header = "P5 20000 10001 255\n".getBytes(StandardCharsets.US_ASCII);
        assertThatThrownBy(() -> new EncodedImage("a.pgm", header))
                .hasMessageContaining("20000x10001 is over the limit of 200 megapixels");
    }

    @Test
    void aFrameAndItsColoursKeepTheBitDepthOfTheirTime() {
        List<String> warnings = new ArrayList<>();
        FrameFactory frames = new FrameFactory(warnings::add);
        frames.sample(flat(CvType.CV_16U, 1000));
        Frame first = frames.frame(0, 0, "first", flat(CvType.CV_16U, 400), own -> flat(CvType.CV_16UC3, 400));
        assertThat(warnings).isEmpty();
        Frame second = frames.frame(1, 1, "second", flat(CvType.CV_16U, 1600), own -> flat(CvType.CV_16U, 1600));
        assertThat(warnings).singleElement().asString().startsWith("second uses 12 bits and those before it 10");
        assertThat(List.of(first.image().at(0, 0), second.image().at(0, 0))).containsOnly(100);
        assertThat(OpenCv.photoOf(first).pixels()).hasSize(3 * 16 * 8).containsOnly(100);
    }

    /** From one value at the left to 600 more at the right, with a hot pixel. */
    private Mat thermal(int low) {
        Mat picture = mats.own(new Mat(100, 101, CvType.CV_16U));
        short[] counts = new short[100 * 101];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = (short) (i == 7 ? 65_535 : low + 6 * (i % 101));
        }
        picture.put(0, 0, counts);
        return picture;
    }

    @Test
    void aNarrowRangeIsStretchedSteadilyAndFollowedAsItDrifts() {
        FrameFactory frames = new FrameFactory(warning -> {});
        frames.sample(thermal(29_000));
        IntFunction<Image> read =
                index -> frames.frame(index, 0, "", thermal(index == 0 ? 29_000 : 29_120), Mats::create)
                        .image();
        Image first = read.apply(0);
        assertThat(List.of(first.at(0, 50), first.at(100, 50))).containsExactly(0, 255);
        assertThat(read.apply(1).at(20, 50)).as("the value that lay at 40").isCloseTo(first.at(40, 50), within(3));
        IntStream.range(2, 200).forEach(read::apply);
        assertThat(read.apply(200).at(40, 50)).isCloseTo(first.at(40, 50), within(1));
        assertThat(frames.frame(201, 0, "", thermal(8000), Mats::create).image().at(40, 50))
                .as("after a jump")
                .isEqualTo(first.at(40, 50));
    }

    @Test
    void aBlankFirstPictureDoesNotSettleTheRange() {
        List<String> warnings = new ArrayList<>();
        FrameFactory frames = new FrameFactory(warnings::add);
        frames.sample(flat(CvType.CV_16U, 0));
        frames.frame(0, 0, "", flat(CvType.CV_16U, 0), Mats::create);

        Image second = frames.frame(1, 0, "", thermal(29_000), Mats::create).image();

        assertThat(List.of(second.at(0, 50), second.at(100, 50))).containsExactly(0, 255);
        assertThat(warnings).isEmpty();
    }
}
