# The pod of on-node.yaml, for kamel run --pod-template.
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  fsGroup: 10001
  # The group that owns the device on the node; 20 is dialout on Debian.
  supplementalGroups: [20]
containers:
  - name: integration
    resources:
      limits:
        # The name under which your device plugin offers the port. It also picks the node.
        squat.ai/serial: "1"
