package dev.loupe.io.input;

import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import java.nio.ByteBuffer;
import java.util.Set;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;

/** Turns decoded pictures into grey images. */
final class GreyConverter implements AutoCloseable {
    /** Their first plane is already the grey image. */
    private static final Set<Integer> WITH_LUMA = Set.of(
            avutil.AV_PIX_FMT_GRAY8,
            avutil.AV_PIX_FMT_YUV420P,
            avutil.AV_PIX_FMT_YUV422P,
            avutil.AV_PIX_FMT_YUV444P,
            avutil.AV_PIX_FMT_YUVJ420P,
            avutil.AV_PIX_FMT_YUVJ422P,
            avutil.AV_PIX_FMT_YUVJ444P,
            avutil.AV_PIX_FMT_NV12);

    /** The scaler's vector code writes whole blocks, so rows are padded to a multiple of this. */
    private static final int ALIGNMENT = 64;

    private SwsContext scaler = new SwsContext((org.bytedeco.javacpp.Pointer) null);

    Image convert(AVFrame picture) {
        int width = picture.width();
        int height = picture.height();
        if (WITH_LUMA.contains(picture.format()) && picture.linesize(0) >= width) {
            int size = picture.linesize(0) * height;
            ByteBuffer pixels = ByteBuffer.allocateDirect(size)
                    .put(picture.data(0).capacity(size).asByteBuffer());
            return new Image(pixels, width, height, picture.linesize(0));
        }
        SwsContext ready = swscale.sws_getCachedContext(
                scaler,
                width,
                height,
                picture.format(),
                width,
                height,
                avutil.AV_PIX_FMT_GRAY8,
                swscale.SWS_POINT,
                null,
                null,
                (DoublePointer) null);
        if (ready == null) {
            scaler.setNull();
            throw new InputException("FFmpeg cannot turn pixel format " + picture.format() + " into grey");
        }
        scaler = ready;
        int stride = (width / ALIGNMENT + 1) * ALIGNMENT;
        ByteBuffer pixels = ByteBuffer.allocateDirect(stride * height);
        try (PointerPointer<BytePointer> planes = new PointerPointer<>(new BytePointer(pixels), null, null, null);
                IntPointer strides = new IntPointer(stride, 0, 0, 0)) {
            swscale.sws_scale(scaler, picture.data(), picture.linesize(), 0, height, planes, strides);
        }
        return new Image(pixels, width, height, stride);
    }

    @Override
    public void close() {
        swscale.sws_freeContext(scaler);
        scaler.setNull();
    }
}
