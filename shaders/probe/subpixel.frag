#version 450

layout(location = 0) out uint covered;

void main() {
  covered = 1u;
}
