#!/usr/bin/env node
import { compileCommand } from "./compiled.ts";

/** The bundle of main.ts, which the build names by a hash of its content. */
declare const COMMAND_FILE: string;

await compileCommand(new URL(COMMAND_FILE, import.meta.url))
  .instantiate()
  .main(process.argv);
