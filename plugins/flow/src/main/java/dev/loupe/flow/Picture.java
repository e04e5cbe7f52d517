package dev.loupe.flow;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A frame made ready for tracking.
 *
 * @param detail the image less its shading, so that a change of exposure does not drag the flow
 * @param grey the image's own values, row by row
 */
record Picture(Frame frame, Image detail, byte[] grey) {
    static Picture of(Frame frame) {
        Image image = frame.image();
        try (Mats mats = new Mats()) {
            Mat whole = mats.own(OpenCv.view(image));
            Mat detail = mats.create();
            int side = 2 * (int) (Math.sqrt((double) image.width() * image.height()) / 20) + 1;
            Imgproc.blur(whole, detail, new Size(side, side));
            Core.addWeighted(whole, 1, detail, -1, 128, detail);
            return new Picture(frame, OpenCv.toImage(detail), OpenCv.bytes(whole));
        }
    }

    int width() {
        return detail.width();
    }

    int height() {
        return detail.height();
    }

    /** Whether a place lies so many pixels inside the image, and is not masked. */
    boolean isOpen(double x, double y, int margin) {
        return x >= margin && y >= margin && x < width() - 1 - margin && y < height() - 1 - margin
                && (frame.mask().isEmpty() || frame.mask().get().at((int) (x + 0.5), (int) (y + 0.5)) != 0);
    }

    /** Between pixels; the place must lie inside the image. */
    float sample(float x, float y) {
        int column = (int) x;
        int row = (int) y;
        float right = x - column;
        int at = row * detail.width() + column;
        int below = at + detail.width();
        float upper = (grey[at] & 0xFF) + right * ((grey[at + 1] & 0xFF) - (grey[at] & 0xFF));
        float lower = (grey[below] & 0xFF) + right * ((grey[below + 1] & 0xFF) - (grey[below] & 0xFF));
        return upper + (y - row) * (lower - upper);
    }

/** The same for a square of whole-pixel steps, row by row, whose weights are all alike. */
void sampleSquare(double left, double top, int side, float[] values) {
 int width = width();
 float right = (float) (left - (int) left);
 float down = (float) (top - (int) top);
 for (int row = 0; row < side; row++) {
  int at = ((int) top + row) * width + (int) left;
  float before = (1 - down) * (grey[at] & 0xFF) + down * (grey[at + width] & 0xFF);
  for (int column = 1; column <= side; column++) {
   float after = (1 - down) * (grey[at + column] & 0xFF) + down * (grey[at + column + width] & 0xFF);
   values[row * side + column - 1] = before + right * (after - before);
   before = after; } } }
}
