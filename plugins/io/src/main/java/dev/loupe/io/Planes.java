package dev.loupe.io;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A video's picture as its luma and, unless it is grey, its blue and red differences at half the size. */
record Planes(
        List<Image> planes, ColourSpace space, @Nullable TenBits exact) {

    /** Larger pictures are reduced before anything is taken from single pixels. */
    private static final int MAX_SHADED_PIXELS = 1_100_000;

    private static final double MAX_GAIN = 1.5;

    Image luma() {
        return planes.get(0);
    }

    /** In sRGB; grey if it has no colour. */
    Photo photo(Display display) {

        OpenCv.load();
        try (Mats mats = new Mats()) {
            boolean coloured = planes.stream().skip(1).anyMatch(plane -> hasColour(Images.view(plane, mats)));
            return OpenCv.toPhoto(display.apply(coloured ? colour(mats) : grey(mats), mats));
        }
    }

    Mat colour(Mats mats) {
        if (exact != null) {
            return exact.colour(mats);
        }
        Mat luma = Images.view(luma(), mats);
        List<Mat> channels = new ArrayList<>(List.of(luma));
        for (int i = 1; i < 3; i++) {
            Mat difference = mats.own(new Mat(luma.size(), CvType.CV_8U, Scalar.all(128)));
            if (i < planes.size()) {
                Imgproc.resize(Images.view(planes.get(i), mats), difference, luma.size());
            }
            channels.add(difference);
        }
        if (planes.size() > 1 && luma.total() <= MAX_SHADED_PIXELS) {
            shade(channels, mats);
        }
        return space.toSrgb(channels, mats);
    }

    /**
     * Video keeps colour at half the size, so a dark corner would get the colour differences of its bright
     * surroundings. Within one material they grow with the luma, and so they are scaled by it.
     */
    private void shade(List<Mat> channels, Mats mats) {
        Mat gain = mats.create();
        channels.get(0).convertTo(gain, CvType.CV_32F, 1, space.fullRange() ? 2 : -14);
        Core.max(gain, Scalar.all(2), gain);
        Mat work = mats.create();
        Imgproc.resize(gain, work, new Size(planes.get(1).width(), planes.get(1).height()), 0, 0, Imgproc.INTER_AREA);
        Imgproc.resize(work, work, gain.size());
        Core.divide(gain, work, gain);
        Core.min(gain, Scalar.all(MAX_GAIN), gain);
        for (Mat difference : channels.subList(1, 3)) {
            difference.convertTo(work, CvType.CV_32F, 1, -128);
            Core.multiply(work, gain, work);
            work.convertTo(difference, CvType.CV_8U, 1, 128);
        }
    }

    Mat grey(Mats mats) {
        Mat grey = mats.create();
        if (space.isHdr()) {
            Imgproc.cvtColor(colour(mats), grey, Imgproc.COLOR_BGR2GRAY);
        } else {
            double gain = space.fullRange() ? 1 : 255.0 / 219;
            Images.view(luma(), mats).convertTo(grey, -1, gain, space.fullRange() ? 0 : -16 * gain);
        }
        return grey;
    }

    private static boolean hasColour(Mat difference) {
        Core.MinMaxLocResult range = Core.minMaxLoc(difference);
        return range.minVal < 127 || range.maxVal > 129;
    }
}
