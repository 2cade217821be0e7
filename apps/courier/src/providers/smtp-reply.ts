import type { NodemailerError } from "nodemailer";
import { Rejected, Unavailable } from "../contracts/errors.js";

/** RFC 3463's permanent codes for the recipient's address or mailbox, the size and the content. */
const MESSAGE_CODES = /^5\.(1\.([1-6]|10)|2\.[1-4]|3\.4|6\.\d+)$/;
/** These do not say whose fault it is: no detail, some address or mailbox, or bad syntax. */
const VAGUE_CODES = ["5.0.0", "5.1.0", "5.2.0", "5.5.2", "5.5.4"];

/** Of the server's reply only the codes are kept: its words may quote the message or the password. */
export function classify(error: NodemailerError, to: string): Error {
  const { response, responseCode: code = 0, command = "" } = error;
  if (response === undefined) return error;
  const [, enhanced] = /^\d{3}[ -](\d\.\d{1,3}\.\d{1,3})\b/.exec(response) ?? [];
  const reason = `SMTP ${code} to ${command}`;
  const blamesMessage = (): boolean => {
    if (code < 500 || !["RCPT TO", "DATA"].includes(command)) return false;
    if (enhanced && !VAGUE_CODES.includes(enhanced)) return MESSAGE_CODES.test(enhanced);
    // Servers also use these replies to refuse us: our sender, our host name, or relaying.
    if (/sender|sendas|relay|authenticat/i.test(response.replaceAll(to, ""))) return false;
    if (command === "DATA") return code >= 550;
    if (code === 504) return !/@.*\./.test(to);
    return code === 501 || (code >= 550 && code !== 552); // RFC 5321, 4.5.3.1.10: 552 means 452 here.
  };
  if (blamesMessage()) return new Rejected({ reason });
  return new Unavailable({ reason: enhanced ? `${reason} (${enhanced})` : reason });
}
