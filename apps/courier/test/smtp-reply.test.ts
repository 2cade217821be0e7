import { expect, test } from "vitest";
import { classify } from "../src/providers/smtp-reply.js";

function classified(command: string, response: string, to = "ops@example.com"): Error {
  const responseCode = Number(response.slice(0, 3));
  return classify(Object.assign(new Error(), { command, response, responseCode }), to);
}

test.each<[string, string, string?]>([
  ["RCPT TO", "550 No such user"],
  ["RCPT TO", "550 <relay@example.com> is unknown", "relay@example.com"],
  ["RCPT TO", "550 5.0.0 No such user"],
  ["RCPT TO", "550-5.1.1 No such user\n550 5.1.1 in the relay table"],
  ["RCPT TO", "501 5.1.3 Bad syntax"],
  ["RCPT TO", "501 5.5.4 Invalid address"],
  ["RCPT TO", "501 Bad syntax"],
  ["RCPT TO", "504 5.5.2 Needs a full address", "ops@nodot"],
  ["RCPT TO", "504 Needs a full address", "ops@nodot"],
  ["RCPT TO", "556 5.1.10 Null MX"],
  ["RCPT TO", "550 5.2.0 Mailbox unavailable"],
  ["RCPT TO", "550 5.2.1 Mailbox disabled"],
  ["RCPT TO", "552 5.2.2 Mailbox full"],
  ["DATA", "552 5.3.4 Too big"],
  ["DATA", "552 Too big"],
  ["DATA", "554 5.6.0 Bad content"],
])("%s answered with %j blames the message", (...reply) => {
  const reason = `SMTP ${reply[1].slice(0, 3)} to ${reply[0]}`;
  expect(classified(...reply)).toMatchObject({ name: "Rejected", data: { reason } });
});

test.each([
  ["RCPT TO", "554 5.7.1 Access denied"],
  ["RCPT TO", "550 Relay not permitted"],
  ["RCPT TO", "550 Sender verify failed"],
  ["RCPT TO", "550 5.1.0 Sender address rejected"],
  ["RCPT TO", "553 5.1.8 Unknown domain"],
  ["RCPT TO", "504 5.5.2 HELO needs a full name"],
  ["RCPT TO", "552 5.5.3 Too many recipients"],
  ["RCPT TO", "552 Too many recipients"],
  ["RCPT TO", "530 Log in first"],
  ["RCPT TO", "450 4.1.1 Try later"],
  ["DATA", "550 5.4.5 Daily limit"],
  ["DATA", "554 5.3.0 Broken"],
  ["DATA", "554 5.2.0 STOREDRV.Submission.Exception:SendAsDeniedException"],
  ["DATA", "554 5.2.252 SendAsDenied"],
  ["DATA", "550 Sender is not verified"],
  ["MAIL FROM", "550 5.1.1 No such user"],
])("%s answered with %j leaves the message to a fallback", (...reply) => {
  expect(classified(...reply).name).toBe("Unavailable");
});

test("the log gets both codes, and none of the server's words", () => {
  expect(classified("DATA", "554 5.7.1 private words").message).toBe(
    "Unavailable: SMTP 554 to DATA (5.7.1)",
  );
});
