"""The project file: where it is, what it declares, what each thing in it reads, and starting one."""
