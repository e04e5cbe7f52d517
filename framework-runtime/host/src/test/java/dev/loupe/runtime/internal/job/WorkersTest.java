package dev.loupe.runtime.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 2, 5})
    void nestedLoopsKeepTheirOrder(int threads) {
        try (Workers workers = new Workers("test", threads)) {
            assertThat(workers.map(3, row -> workers.map(row, column -> 10 * row + column)))
                    .containsExactly(List.of(), List.of(10), List.of(20, 21));
        }
    }

    @Test
    void theLowestIndexFailsThoughAHigherOneFailedSooner() {
        CountDownLatch secondBegun = new CountDownLatch(1);
        try (Workers workers = new Workers("test", 2)) {
            assertThatThrownBy(() -> workers.map(100, index -> {
                        if (index == 0) {
                            Uninterruptibles.awaitUninterruptibly(secondBegun);
                        }
                        secondBegun.countDown();
                        throw new IllegalStateException("index " + index);
                    }))
                    .hasMessage("index 0");
        }
    }
}
