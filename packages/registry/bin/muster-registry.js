#!/usr/bin/env node
// Checked in, because npm links a bin only if it exists at install time, before any build.
import "../dist/cli.js";
