package dev.loupe.flow;

import dev.loupe.api.input.Image;
import java.nio.ByteBuffer;

/** Grey values on the heap. Places that are sampled between pixels must lie inside the image. */
record PixelArray(byte[] grey, int width, int height) {
    static PixelArray of(Image image) {
        byte[] grey = new byte[image.width() * image.height()];
        ByteBuffer pixels = image.pixels();
        for (int row = 0; row < image.height(); row++) {
            pixels.get(row * image.stride(), grey, row * image.width(), image.width());
        }
        return new PixelArray(grey, image.width(), image.height());
    }

    float sample(float x, float y) {
        int column = (int) x;
        int row = (int) y;
        float right = x - column;
        int at = row * width + column;
        int below = at + width;
        float upper = (grey[at] & 0xFF) + right * ((grey[at + 1] & 0xFF) - (grey[at] & 0xFF));
        float lower = (grey[below] & 0xFF) + right * ((grey[below + 1] & 0xFF) - (grey[below] & 0xFF));
        return upper + (y - row) * (lower - upper);
    }

    /** A square of whole-pixel steps, row by row, whose weights are all alike. */
    void sampleSquare(double left, double top, int side, float[] values) {
        float right = (float) (left - (int) left);
        float down = (float) (top - (int) top);
        for (int row = 0; row < side; row++) {
            int at = ((int) top + row) * width + (int) left;
            float before = (1 - down) * (grey[at] & 0xFF) + down * (grey[at + width] & 0xFF);
            for (int column = 1; column <= side; column++) {
                float after = (1 - down) * (grey[at + column] & 0xFF) + down * (grey[at + column + width] & 0xFF);
                values[row * side + column - 1] = before + right * (after - before);
                before = after;
            }
        }
    }

    /** Copies a rectangle, row by row. Beyond the image its edge is repeated. */
    void copy(int left, int top, int columns, int rows, byte[] into) {
        boolean within = left >= 0 && left + columns <= width;
        for (int row = 0; row < rows; row++) {
            int start = Math.max(0, Math.min(height - 1, top + row)) * width;
            if (within) {
                System.arraycopy(grey, start + left, into, row * columns, columns);
            } else {
                for (int column = 0; column < columns; column++) {
                    into[row * columns + column] = grey[start + Math.max(0, Math.min(width - 1, left + column))];
                }
            }
        }
    }
}
