package dev.loupe.runtime.internal.part;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.loupe.api.feature.Descriptor;
import dev.loupe.api.feature.Descriptors;
import dev.loupe.api.feature.Detector;
import dev.loupe.api.feature.FeatureExtractor;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.util.Optional;
import java.util.function.Supplier;

/** Lets one {@link FeatureExtractor} serve as detector and descriptor, with one pass over each image. */
public final class CachedExtractor {
    /** Enough for the frames that are being prepared, and for those that a tracker holds while it is lost. */
    private static final int MAX_CACHED_IMAGES = 32;

    private final FeatureExtractor extractor;

    /** Weak keys are compared by identity, and let a result go with its image. */
    private final Cache<Image, Supplier<FeatureExtractor.Extraction>> recent = CacheBuilder.newBuilder()
            .weakKeys()
            .concurrencyLevel(1)
            .maximumSize(MAX_CACHED_IMAGES)
            .build();

    public CachedExtractor(FeatureExtractor extractor) {
        this.extractor = extractor;
    }

    /** A {@link Detector} or a {@link Descriptor}. */
    public Object in(ExtensionPoint role) {
        return role == ExtensionPoint.DETECTOR ? new AsDetector() : new AsDescriptor();
    }

    /** The work is done outside the cache's lock, so that several images are extracted at once. */
    private FeatureExtractor.Extraction extract(Image image, Optional<Supplier<Photo>> colour) {
        return recent.asMap()
                .computeIfAbsent(image, key -> Suppliers.memoize(() -> extractor.extract(image, colour)))
                .get();
    }

    private final class AsDetector implements Detector {
        @Override
        public Keypoints detect(Image image, Optional<Image> mask) {
            return extract(image, Optional.empty()).keypoints(mask);
        }

        @Override
        public Keypoints detect(Frame frame) {
            return extract(frame.image(), frame.colour()).keypoints(frame.mask());
        }
    }

    private final class AsDescriptor implements Descriptor {
        @Override
        public Descriptors describe(Image image, Keypoints keypoints) {
            return extract(image, Optional.empty()).describe(keypoints);
        }

        @Override
        public Descriptors describeIn(Frame frame, Keypoints keypoints) {
            return extract(frame.image(), frame.colour()).describe(keypoints);
        }
    }
}
