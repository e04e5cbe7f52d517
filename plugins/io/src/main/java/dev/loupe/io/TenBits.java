package dev.loupe.io;

import dev.loupe.opencv.Mats;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The planes of a picture with all ten bits. PQ's curve is so steep that eight would shift its colours. */
record TenBits(List<ByteBuffer> planes, int width, int height, ColourSpace space) {
    /** Of a picture in FFmpeg's yuv420p10le. */
    static TenBits of(AVFrame picture, ColourSpace space) {
        List<ByteBuffer> planes = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            int bytes = picture.linesize(i) * side(picture.height(), i);
            ByteBuffer decoded = picture.data(i).capacity(bytes).asByteBuffer();
            planes.add(ByteBuffer.allocateDirect(bytes).put(decoded).clear());
        }
        return new TenBits(planes, picture.width(), picture.height(), space);
    }

    private static int side(int whole, int plane) {
        return plane == 0 ? whole : (whole + 1) / 2;
    }

    Mat colour(Mats mats) {
        List<Mat> channels = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            ByteBuffer plane = mats.keep(planes.get(i));
            Mat channel = mats.create();
            mats.own(new Mat(side(height, i), side(width, i), CvType.CV_16U, plane, plane.capacity() / side(height, i)))
                    .convertTo(channel, CvType.CV_32F, 0.25);
            Imgproc.resize(channel, channel, new Size(width, height));
            channels.add(channel);
        }
        return space.toSrgb(channels, mats);
    }
}
