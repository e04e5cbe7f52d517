package dev.loupe.io.input;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A video's picture as its luma and, unless it is grey, its blue and red differences.
 *
 * @param fullRange whether black is 0 and white 255, not 16 and 235
 */
record Planes(List<Image> planes, boolean fullRange) {
    Image luma() {
        return planes.get(0);
    }

    Photo photo(int quarterTurns) {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            Mat picture = mats.own(OpenCv.view(luma()));
            if (planes.stream().skip(1).anyMatch(plane -> hasColour(mats.own(OpenCv.view(plane))))) {
                Size size = picture.size();
                picture = mats.create();
                Core.merge(List.of(full(0, size, mats), full(2, size, mats), full(1, size, mats)), picture);
                Imgproc.cvtColor(picture, picture, Imgproc.COLOR_YCrCb2BGR);
            }
            return OpenCv.toPhoto(Turns.apply(picture, quarterTurns, mats));
        }
    }

    /** A plane at the luma's size and in the full range. */
    private Mat full(int plane, Size size, Mats mats) {
        double gain = fullRange ? 1 : 255.0 / (plane == 0 ? 219 : 224);
        Mat result = mats.create();
        mats.own(OpenCv.view(planes.get(plane)))
                .convertTo(result, -1, gain, plane > 0 ? 128 * (1 - gain) : (fullRange ? 0 : -16 * gain));
        Imgproc.resize(result, result, size);
        return result;
    }

    private static boolean hasColour(Mat difference) {
        Core.MinMaxLocResult range = Core.minMaxLoc(difference);
        return range.minVal < 127 || range.maxVal > 129;
    }
}
