apiVersion: apps/v1
kind: Deployment
metadata:
  name: fairseat-dask-scheduler
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: fairseat-dask
      app.kubernetes.io/component: scheduler
  template:
    metadata:
      labels:
        app.kubernetes.io/name: fairseat-dask
        app.kubernetes.io/component: scheduler
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: scheduler
          image: registry.example/fairseat-dask:VERSION
          command: [dask, scheduler]
          args: [--port=8786, --no-dashboard, "--dashboard-address=127.0.0.1:0"]
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
            limits:
              memory: 2Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir:
            sizeLimit: 1Gi
