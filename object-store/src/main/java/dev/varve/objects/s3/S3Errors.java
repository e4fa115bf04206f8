package dev.varve.objects.s3;

import static dev.varve.objects.s3.S3Connection.KEY_ID;
import static dev.varve.objects.s3.S3Connection.REGION;
import static dev.varve.objects.s3.S3Connection.SECRET;
import static dev.varve.objects.s3.S3Connection.TOKEN;
import static java.util.Objects.requireNonNullElse;

import dev.varve.objects.remote.Refusal;
import dev.varve.objects.remote.Refusal.Kind;
import java.util.Optional;
import java.util.regex.Pattern;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.core.exception.ApiCallAttemptTimeoutException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Turns S3's error codes into what the user should change. */
final class S3Errors {
    static final String NO_UPLOAD = "NoSuchUpload";

    private static final Pattern EXPECTED_REGION = Pattern.compile("expecting '([A-Za-z0-9-]+)'");

    private S3Errors() {}

    static String code(S3Exception failure) {
        AwsErrorDetails details = failure.awsErrorDetails();
        return details == null ? "" : requireNonNullElse(details.errorCode(), "");
    }

    static Refusal explain(Exception failure, String bucket, S3Connection connection) {
        if (failure instanceof ApiCallAttemptTimeoutException) {
            return Refusal.timedOut(connection.endpoint());
        }
        if (!(failure instanceof S3Exception reply) || reply.awsErrorDetails() == null) {
            return Refusal.ofTransport(failure, connection.endpoint());
        }
        String code = code(reply);
        String message = requireNonNullElse(reply.awsErrorDetails().errorMessage(), "");
        return switch (code) {
            case "NoSuchKey" -> new Refusal(Kind.NO_OBJECT, "there is no such object");
            case "NoSuchBucket" ->
                Refusal.lasting("the bucket '" + bucket + "' does not exist at " + connection.endpoint());
            case "InvalidBucketName" -> Refusal.lasting("'" + bucket + "' is not a valid name for a bucket");
            case "InvalidAccessKeyId" -> Refusal.lasting("the service does not know the access key; check " + KEY_ID);
            case "SignatureDoesNotMatch" -> Refusal.lasting("the secret key is wrong; check " + SECRET);
            case "ExpiredToken", "InvalidToken", "TokenRefreshRequired" ->
                Refusal.lasting("the session token is wrong or has expired; check " + TOKEN);
            case "RequestTimeTooSkewed" -> Refusal.lasting("this machine's clock is too far from the service's");
            case "AccessDenied", "AllAccessDisabled" ->
                Refusal.lasting("access is denied; check the bucket's policy and the permissions of the role or "
                        + KEY_ID + " (" + message + ")");
            case "BadDigest", "XAmzContentSHA256Mismatch" -> Refusal.damagedInTransit();
            // InternalError and SlowDown can come in the body of a 200.
            case "RequestTimeout",
                    "IncompleteBody",
                    "InternalError",
                    "SlowDown",
                    "OperationAborted",
                    "ConditionalRequestConflict" ->
                new Refusal(Kind.PASSING, "the service answered " + reply.statusCode() + " " + code);
            default ->
                wrongRegion(reply, message, connection.region())
                        .map(where -> Refusal.lasting("the bucket '" + bucket + "' is " + where))
                        .orElseGet(() -> Refusal.ofStatus(reply.statusCode(), code + " " + message));
        };
    }

    private static Optional<String> wrongRegion(S3Exception reply, String message, String used) {
        if (reply.statusCode() / 100 != 3 && reply.statusCode() != 400) {
            return Optional.empty();
        }
        Optional<String> right = Optional.ofNullable(reply.awsErrorDetails().sdkHttpResponse())
                .flatMap(response -> response.firstMatchingHeader("x-amz-bucket-region"))
                .or(() -> EXPECTED_REGION.matcher(message).results().findFirst().map(match -> match.group(1)))
                .filter(region -> !region.equals(used));
        if (right.isPresent()) {
            return Optional.of(
                    "in the region " + right.get() + ", not " + used + "; set " + REGION + "=" + right.get());
        }
        boolean elsewhere = reply.statusCode() == 301 || code(reply).equals("IllegalLocationConstraintException");
        return elsewhere ? Optional.of("not in the region " + used + "; check " + REGION) : Optional.empty();
    }
}
