// Printed numbers are compared with the manual's on any machine. A test of another culture sets its own.
[assembly: SetCulture("")]
