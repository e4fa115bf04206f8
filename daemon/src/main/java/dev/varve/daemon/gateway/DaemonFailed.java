package dev.varve.daemon.gateway;

import dev.varve.daemon.service.Refusal;

/** One daemon has not given its part, for a reason that another might not share. */
final class DaemonFailed extends Refusal {
    private static final long serialVersionUID = 1;

    final transient Member member;

    /** What follows its address in a message. */
    final String how;

    DaemonFailed(Member member, int status, String how) {
        super(status, "shard " + member.shard() + " cannot be read: " + member.url() + " " + how);
        this.member = member;
        this.how = how;
    }
}
