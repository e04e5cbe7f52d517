package dev.loupe.frames;

import dev.loupe.api.input.FrameFilter;
import dev.loupe.testkit.FrameFilterContract;

class AutoMaskContractTest extends FrameFilterContract {
    @Override
    protected FrameFilter filter() {
        return new AutoMask();
    }
}
