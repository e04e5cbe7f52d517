package dev.loupe.io;

import dev.loupe.api.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** How FFmpeg is to reach an HTTP or HTTPS URL: through which proxy, and trusting which certificates. */
final class HttpAccess implements AutoCloseable {
    private static final Pattern URL =
            Pattern.compile("(?is)(https?)://(?:[^/?#]*@)?(\\[[^\\]]*]|[^/?#:]*)(?::(\\d{1,5}))?.*");
    private static final String REMEDY = "For a camera with a certificate of its own, add --insecure";

    private final String name;
    private final Map<String, String> options = new HashMap<>();
    private Optional<InetSocketAddress> secured = Optional.empty();
    private Optional<Path> draft = Optional.empty();
    private List<X509Certificate> trusted = List.of();

    /** For any other address it asks for nothing. */
    HttpAccess(VideoAddress address, boolean insecure, Map<String, String> environment) {
        name = address.name();
        java.util.regex.Matcher url = URL.matcher(address.url());
        if (!url.matches()) {
            return;
        }
        String scheme = url.group(1).toLowerCase(Locale.ROOT);
        options.put("http_proxy", Proxies.of(scheme, url.group(2), environment));
        options.put("tls_verify", insecure ? "0" : "1");
        if (insecure) {
            return;
        }
        if (scheme.equals("https")) {
            secured = Optional.of(InetSocketAddress.createUnresolved(
                    url.group(2).replaceAll("[\\[\\]]", ""),
                    url.group(3) == null ? 443 : Math.min(0xFFFF, Integer.parseInt(url.group(3)))));
        }
        try {
            trusted = authorities(environment.getOrDefault("SSL_CERT_FILE", ""));
            options.put("ca_file", writeAuthorities().toString());
        } catch (IOException | GeneralSecurityException e) {
            throw new InputException(name + ": the trusted certificates cannot be loaded: " + e, e);
        }
    }

    Map<String, String> options() {
        return options;
    }

    /** The bundled FFmpeg knows no authority, so it gets Java's, or those of the usual variable. */
    private static List<X509Certificate> authorities(String file) throws IOException, GeneralSecurityException {
        if (!file.isEmpty()) {
            try (InputStream in = Files.newInputStream(Path.of(file))) {
                return CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                        .map(X509Certificate.class::cast)
                        .toList();
            }
        }
        return List.of(((X509TrustManager) managers(null)[0]).getAcceptedIssuers());
    }

    private static TrustManager[] managers(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    private Path writeAuthorities() throws IOException, GeneralSecurityException {
        StringBuilder pem = new StringBuilder();
        for (X509Certificate authority : trusted) {
            pem.append("-----BEGIN CERTIFICATE-----\n")
                    .append(Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(authority.getEncoded()))
                    .append("\n-----END CERTIFICATE-----\n");
        }
        Path file = Files.createTempFile("loupe-authorities", ".pem");
        draft = Optional.of(file);
        return Files.writeString(file, pem);
    }

    /** FFmpeg does not compare a certificate with a numeric host. */
    void checkNumericHost() {
        secured.filter(server -> server.getHostString().matches("[\\d.]+|.*:.*"))
                .ifPresent(this::check);
    }

    /** FFmpeg reports a refused certificate as any other fault of input, so the cause is looked for. */
    String explainFailure() {
        secured.ifPresent(this::check);
        return secured.isPresent() && isProxied()
                ? "; if its certificate is at fault: " + REMEDY.toLowerCase(Locale.ROOT)
                : "";
    }

    private boolean isProxied() {
        return !options.getOrDefault("http_proxy", "").isEmpty();
    }

    private void check(InetSocketAddress server) {
        if (isProxied()) {
            return;
        }
        try (Socket plain = new Socket()) {
            plain.connect(
                    new InetSocketAddress(server.getHostString(), server.getPort()), 1000 * Demuxer.SILENCE_SECONDS);
            plain.setSoTimeout(1000 * Demuxer.SILENCE_SECONDS);
            try (SSLSocket socket = (SSLSocket)
                    context().getSocketFactory().createSocket(plain, server.getHostString(), server.getPort(), true)) {
                SSLParameters parameters = socket.getSSLParameters();
                parameters.setEndpointIdentificationAlgorithm("HTTPS");
                socket.setSSLParameters(parameters);
                socket.startHandshake();
            }
        } catch (SSLException | GeneralSecurityException e) {
            String reason = String.valueOf(e.getMessage()).replaceFirst(".*: ", "");
            throw new InputException(name + ": its certificate cannot be verified (" + reason + "). " + REMEDY, e);
        } catch (IOException e) {
            throw new InputException(name + ": the stream cannot be opened (" + e.getMessage() + ")", e);
        }
    }

    private SSLContext context() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (int i = 0; i < trusted.size(); i++) {
            store.setCertificateEntry(Integer.toString(i), trusted.get(i));
        }
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, managers(store), null);
        return context;
    }

    /** Not before the input is closed: a seek makes a new connection. */
    @Override
    public void close() {
        draft.ifPresent(file -> file.toFile().delete());
    }
}
