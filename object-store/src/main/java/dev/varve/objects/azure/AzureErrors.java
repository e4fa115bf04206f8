package dev.varve.objects.azure;

import static java.util.Objects.requireNonNullElse;

import com.azure.core.http.HttpHeaderName;
import com.azure.core.http.HttpResponse;
import dev.varve.objects.remote.Refusal;
import dev.varve.objects.remote.Refusal.Kind;

/** Turns Azure's error codes into what the user should change. The body is not read: it can quote the signature. */
final class AzureErrors {
    static final String NO_BLOB = "BlobNotFound";

    private static final HttpHeaderName ERROR_CODE = HttpHeaderName.fromString("x-ms-error-code");

    private AzureErrors() {}

    static String code(HttpResponse reply) {
        return requireNonNullElse(reply.getHeaderValue(ERROR_CODE), "");
    }

    static Refusal explain(HttpResponse reply, String container, AzureAccount account) {
        String code = code(reply);
        String check = " (" + code + "); check " + account.variables();
        return switch (code) {
            case NO_BLOB -> new Refusal(Kind.NO_OBJECT, "there is no such object");
            case "BlobAlreadyExists", "ConditionNotMet" -> new Refusal(Kind.CONDITION_FAILED, "it has changed");
            case "ContainerNotFound", "ContainerBeingDeleted" ->
                Refusal.lasting("the container '" + container + "' does not exist at " + account.endpoint());
            case "InvalidResourceName" -> Refusal.lasting("the name of the container or the object is not valid");
            case "AuthenticationFailed", "InvalidAuthenticationInfo", "NoAuthenticationInformation" ->
                Refusal.lasting("the key or signature is wrong for this account, or has expired" + check);
            case "AuthorizationFailure" ->
                Refusal.lasting("access is denied: the key is wrong, or the account's firewall refuses" + check);
            case "ResourceNotFound", "AccountIsDisabled" ->
                Refusal.lasting("the account is unknown, disabled or closed to these credentials" + check);
            case "Md5Mismatch" -> Refusal.damagedInTransit();
            default ->
                switch (reply.getStatusCode()) {
                    case 403 -> Refusal.lasting("access is denied" + check);
                    // Leases fail with this status too, and are no conflict of versions.
                    case 412 -> Refusal.lasting("the service answered 412 " + code);
                    default -> Refusal.ofStatus(reply.getStatusCode(), code);
                };
        };
    }
}
