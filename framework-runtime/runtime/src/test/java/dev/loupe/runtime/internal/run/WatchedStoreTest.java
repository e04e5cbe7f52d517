package dev.loupe.runtime.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.loupe.api.map.MapStore;
import dev.loupe.runtime.RunSettings;
import dev.loupe.runtime.internal.map.KeyframeImages;
import dev.loupe.runtime.internal.map.MapData;
import java.lang.reflect.Proxy;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

class WatchedStoreTest {
    private final CallCount calls = new CallCount();

    /** An object that answers every call with 7. */
    private static Object sevens(Class<?>... interfaces) {
        return Proxy.newProxyInstance(
                WatchedStoreTest.class.getClassLoader(), interfaces, (proxy, method, arguments) -> 7);
    }

    private MapStore watched(Class<?>... interfaces) {
        MapStore part = (MapStore) sevens(interfaces);
        return new WatchedStore(
                        part,
                        calls,
                        new KeyframeImages(MapData.EMPTY),
                        false,
                        new Context(
                                0,
                                RunSettings.defaults().withThreads(1),
                                warning -> {},
                                reason -> {},
                                new StageClock(),
                                new Tracer(false)))
                .withInterfacesOf(part);
    }

    @Test
    void otherPartsCanUseAStoresOwnInterface() {
        MapStore store = watched(MapStore.class, IntSupplier.class);

        assertThat(((IntSupplier) store).getAsInt()).isEqualTo(7);
        assertThat(store.keyframeCount()).isEqualTo(7);
        assertThat(calls.sum()).isEqualTo(1);
    }

    @Test
    void aStoreWithNoneGetsNoProxy() {
        assertThat(watched(MapStore.class, AutoCloseable.class).getClass()).isEqualTo(WatchedStore.class);
    }
}
